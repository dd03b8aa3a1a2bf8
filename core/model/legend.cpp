#include "tomomesh/model/legend.hpp"

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/legend_adder.hpp"

namespace tomomesh {
namespace {

template <class Entry>
std::string name_in(const std::map<std::int32_t, Entry>& table, std::int32_t id, const char* kind) {
    const auto found = table.find(id);
    if (found != table.end() && !found->second.name.empty()) return found->second.name;
    return fmt::format("{}_{}", kind, id);
}

template <class Entry>
std::int32_t find_in(const std::map<std::int32_t, Entry>& table, const std::string& text,
                     const char* kind) {
    for (const auto& [id, entry] : table) {
        if (name_in(table, id, kind) == text) return id;
    }
    constexpr std::size_t longest_list = 400;
    std::string known;
    for (const auto& [id, entry] : table) {
        if (std::to_string(id) == text) return id;
        if (known.size() > longest_list) continue;
        known +=
            fmt::format("{}{} \"{}\"", known.empty() ? "" : ", ", id, name_in(table, id, kind));
        if (known.size() > longest_list) known += ", ...";
    }
    throw InputError(fmt::format("there is no {} \"{}\". Give the name or number of one of: {}.",
                                 kind, text, known.empty() ? "none" : known));
}

}  // namespace

RegionId Legend::add(Region region) {
    return LegendAdder(regions).add(std::move(region));
}

MarkerId Legend::add(Marker marker) {
    return LegendAdder(markers).add(std::move(marker));
}

std::string Legend::region_name(RegionId id) const {
    return id == outside ? "outside" : name_in(regions, id, "region");
}

std::string Legend::marker_name(MarkerId id) const {
    return name_in(markers, id, "marker");
}

RegionId Legend::find_region(const std::string& name_or_number) const {
    return find_in(regions, name_or_number, "region");
}

MarkerId Legend::find_marker(const std::string& name_or_number) const {
    return find_in(markers, name_or_number, "marker");
}

bool Legend::is_meshed(RegionId id) const {
    const auto found = regions.find(id);
    return id != outside && (found == regions.end() || !found->second.hole);
}

}  // namespace tomomesh
