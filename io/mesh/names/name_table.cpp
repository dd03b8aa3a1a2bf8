#include "tomomesh/io/mesh/names/name_table.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tomomesh/base/file_names.hpp"
#include "tomomesh/io/mesh/names/groups.hpp"
#include "tomomesh/io/mesh/names/names.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/stream/values.hpp"
#include "tomomesh/io/units.hpp"

namespace tomomesh::io {
namespace {

using Json = nlohmann::json;

constexpr int name_table_version = 1;

constexpr std::array<std::string_view, 4> marker_kinds{"given", "wall", "cap", "box_side"};

struct DamagedTable : std::exception {};

std::filesystem::path table_beside(const std::filesystem::path& path) {
    return without_gz(path) += ".names.json";
}

template <class Entry>
Json legend_row(std::int32_t number, const std::string& name, const Entry& entry) {
    Json row{{"number", number}, {"name", name}};
    if (entry.colour) row["colour"] = *entry.colour;
    return row;
}

Json name_table_json(const Scene& scene) {
    Json table{{"regions", Json::array()}, {"markers", Json::array()}, {"unit", scene.unit}};
    table["format_version"] = name_table_version;
    for (const auto& [id, region] : scene.legend.regions) {
        Json row = legend_row(id, scene.legend.region_name(id), region);
        if (region.keeps_number) row["keeps_number"] = true;
        if (region.hole) row["hole"] = true;
        table["regions"].push_back(std::move(row));
    }
    for (const auto& [id, marker] : scene.legend.markers) {
        Json row = legend_row(id, scene.legend.marker_name(id), marker);
        row["kind"] = marker_kinds[static_cast<std::size_t>(marker.kind)];
        if (!marker.groups.empty()) row["groups"] = marker.groups;
        table["markers"].push_back(std::move(row));
    }
    if (const auto powers = scene.length_powers(); !powers.empty()) table["length_powers"] = powers;
    return table;
}

std::string dump_name_table(const Json& table, int indent) {
    return table.dump(indent, ' ', indent < 0, Json::error_handler_t::replace);
}

Json parse_name_table(std::string_view text) {
    constexpr std::size_t most_bytes = 4 * limits::line_bytes;  // ample for `limits::labels` rows
    if (text.size() > most_bytes) throw DamagedTable();
    // The parser's own callback could watch the depth, but makes its time quadratic in the rows.
    std::size_t depth = 0;
    bool in_string = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '\\') {
            ++i;
        } else if (text[i] == '"') {
            in_string = !in_string;
        } else if (!in_string && (text[i] == '[' || text[i] == '{')) {
            if (++depth > limits::nesting) throw DamagedTable();
        } else if (!in_string && (text[i] == ']' || text[i] == '}')) {
            if (depth-- == 0) throw DamagedTable();
        }
    }
    return Json::parse(text);
}

template <class Entry>
Entry& read_legend_row(const Json& row, std::map<std::int32_t, Entry>& entries) {
    const auto number = row.at("number").get<double>();
    if (!is_tag(number) || number < 1) throw DamagedTable();
    Entry& entry = entries[static_cast<std::int32_t>(number)];
    entry.name = row.at("name").get<std::string>();
    if (row.contains("colour")) {
        const auto [red, green, blue] = row["colour"].get<std::array<double, 3>>();
        const auto share = [](double v) { return static_cast<float>(std::clamp(v, 0.0, 1.0)); };
        entry.colour = Rgb{share(red), share(green), share(blue)};
    }
    return entry;
}

Legend legend_of(const Json& table) {
    Legend legend;
    for (const Json& row : table.at("regions")) {
        Region& region = read_legend_row(row, legend.regions);
        region.keeps_number = row.value("keeps_number", false);
        region.hole = row.value("hole", false);
    }
    for (const Json& row : table.at("markers")) {
        Marker& marker = read_legend_row(row, legend.markers);
        const auto* kind = std::ranges::find(marker_kinds, row.value("kind", "given"));
        if (kind == marker_kinds.end()) throw DamagedTable();
        marker.kind = static_cast<MarkerKind>(kind - marker_kinds.begin());
        marker.groups = row.value("groups", std::vector<std::string>{});
    }
    return legend;
}

void take_units(const Json& table, Draft& draft) {
    constexpr double highest_power = 3;  // of a volume
    draft.unit = table.value("unit", "");
    for (const auto& [name, power] :
         table.value("length_powers", std::map<std::string, double>{})) {
        if (std::abs(power) > highest_power || power != std::round(power)) throw DamagedTable();
        draft.length_powers[name] = static_cast<int>(power);
    }
}

template <class Entry>
void take_by_number(std::map<std::int32_t, Entry>& read,
                    const std::map<std::int32_t, Entry>& table) {
    for (auto& [id, entry] : read) {
        if (const auto row = table.find(id); row != table.end()) entry = row->second;
    }
}

void restore_names(Legend& legend, const Json& true_names) {
    const auto restore = [](std::string& name, const Json& names) {
        name = names.value(name, name);
    };
    for (auto& [id, region] : legend.regions) restore(region.name, true_names.at("regions"));
    for (auto& [id, marker] : legend.markers) {
        for (std::string& group : marker.groups) restore(group, true_names.at("markers"));
        restore(marker.name, true_names.at("markers"));
        if (!marker.groups.empty()) marker.name = combined_name(marker.groups);
    }
}

template <class Use>
void with_name_table(std::string_view text, Draft& draft, const Use& use) {
    const auto damaged = [&] {
        draft.note("names_ignored", "its table of names is damaged and was not used");
    };
    try {
        const Json table = parse_name_table(text);
        if (table.value("format_version", 1.0) > name_table_version) {
            draft.note("names_ignored",
                       "its table of names is from a newer tomomesh and was not used");
            return;
        }
        use(table);
    } catch (const Json::exception&) {
        damaged();
    } catch (const DamagedTable&) {
        damaged();
    }
}

}  // namespace

std::string name_table(const Scene& scene) {
    std::string word;
    for (const char c : dump_name_table(name_table_json(scene), -1)) {
        word += c == ' ' ? std::string("\\u0020") : std::string(1, c);
    }
    return word;
}

void read_name_table(std::string_view table, Draft& draft) {
    with_name_table(table, draft, [&](const Json& json) {
        draft.legend = legend_of(json);
        take_units(json, draft);
    });
}

void write_name_table(const Scene& scene, std::size_t tets, const std::filesystem::path& path,
                      Output& output) {
    Json table = name_table_json(scene);
    table["tetrahedron_count"] = tets;
    output.open(table_beside(path)).write(dump_name_table(table, 2) + "\n");
    output.note("names_beside", "the format holds no names; they are in " +
                                    to_utf8(table_beside(path).filename().native()));
}

void write_name_table(const Scene& scene, const WrittenNames& names, Output& output) {
    const std::filesystem::path path = table_beside(output.path());
    std::error_code ignored;
    if (!names.changed() && !std::filesystem::exists(path, ignored)) return;
    Json table = name_table_json(scene);
    Json& true_names =
        table["true_names"] = {{"regions", Json::object()}, {"markers", Json::object()}};
    for (const auto& [name, as] : names.objects()) true_names["regions"][as] = name;
    for (const auto& [name, as] : names.groups()) true_names["markers"][as] = name;
    output.open(path).write(dump_name_table(table, 2) + "\n");
    if (!names.changed()) return;
    output.note("names_changed",
                "some names were changed to fit the format; the true ones are in " +
                    to_utf8(path.filename().native()));
}

void apply_name_table(Draft& draft, std::size_t tetrahedra) {
    if (draft.unit.empty()) draft.unit = read_unit_comment(draft.input());
    const std::optional<Input> file = draft.input().beside(table_beside(draft.input().path()));
    if (!file) return;
    with_name_table(file->text(), draft, [&](const Json& table) {
        if (table.contains("true_names")) {
            restore_names(draft.legend, table["true_names"]);
        } else if (tetrahedra == 0 || table.at("tetrahedron_count") == tetrahedra) {
            const Legend legend = legend_of(table);
            if (tetrahedra > 0) take_by_number(draft.legend.regions, legend.regions);
            take_by_number(draft.legend.markers, legend.markers);
            take_units(table, draft);
        } else {
            draft.note("names_ignored", "the table of names beside it belongs to another mesh");
        }
    });
}

}  // namespace tomomesh::io
