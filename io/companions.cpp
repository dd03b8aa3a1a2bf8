#include "tomomesh/io/companions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/hdf5/images.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/stream/xml.hpp"

namespace tomomesh::io {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view table_ending = ".names.json";

bool is_same_file(const fs::path& a, const fs::path& b) {
    std::error_code ignored;
    return fs::equivalent(a, b, ignored);
}

/// Whether it has the layout of `hdf5_mesh_file`, and nothing more.
bool is_our_hdf5(const Input& file) {
    static const std::set<fs::path> groups{"/mesh", "/mf2", "/mf3", "/facets", "/quadratic"};
    static const std::set<fs::path> names{"coordinates", "topology", "values", "facets"};
    const std::vector<DatasetEntry> datasets = list_datasets(file);
    const auto is_ours = [](const fs::path& path) {
        return path.parent_path() == "/fields"
                   ? parse_integer(path.filename().native()).has_value()
                   : groups.contains(path.parent_path()) && names.contains(path.filename());
    };
    return std::ranges::count(datasets, "/facets/values", &DatasetEntry::path) > 0 &&
           std::ranges::all_of(datasets, is_ours, &DatasetEntry::path);
}

/// Text files are known by the table of names that we leave with each set of them.
bool is_ours(const fs::path& companion, fs::path output) {
    try {
        const Input file(companion);
        const std::string extension = extension_of(companion);
        if (file.stored().empty()) return true;  // nothing can be lost
        if (extension == ".h5") return is_our_hdf5(file);
        if (extension == ".xml" &&
            file.opening().find(R"(<mesh_function type="double" dim="0")") == std::string::npos)
            return false;
        if (extension != ".xml" && extension_of(output) != ".ele") output.replace_extension(".ele");
        std::error_code ignored;
        return fs::exists(output += table_ending, ignored);
    } catch (const InputError&) {
        return false;
    }
}

bool is_xdmf_name(const fs::path& path) {
    return extension_of(path) == ".xdmf" || extension_of(path) == ".xmf";
}

/// An XDMF file that was renamed without its data still refers to them by their name.
bool takes_data_from(const fs::path& xdmf, const fs::path& data) {
    std::error_code ignored;
    const fs::path own = fs::path(xdmf).replace_extension(".h5");
    if (fs::exists(own, ignored)) return is_same_file(own, data);
    try {
        return Input(xdmf).opening_contains(">" + xml_escaped(data.filename().native()) + ":");
    } catch (const InputError&) {
        return false;
    }
}

/// The outputs that an HDF5 file is a part of. Only one that was named itself has a table of names.
std::set<fs::path> outputs_with(const fs::path& data) {
    std::error_code ignored;
    std::set<fs::path> outputs;
    if (fs::exists(data.native() + std::string(table_ending), ignored)) outputs.insert(data);
    for (const auto& entry : fs::directory_iterator(fs::absolute(data).parent_path(), ignored)) {
        if (is_xdmf_name(entry) && entry.is_regular_file(ignored) && takes_data_from(entry, data))
            outputs.insert(data.parent_path() / entry.path().filename());
    }
    return outputs;
}

}  // namespace

void refuse_shared_data(const fs::path& output, std::string_view bytes) {
    const fs::path data = is_xdmf_name(output) ? fs::path(output).replace_extension(".h5") : output;
    std::error_code ignored;
    if (extension_of(data) != ".h5" || !fs::is_regular_file(data, ignored)) return;
    for (const fs::path& other : outputs_with(data)) {
        if (is_same_file(other, output) || Input(data).stored() == bytes) continue;
        throw UsageError(to_utf8(fmt::format(
            "{0} would be overwritten, but it {1}. Give the output another name or, if you no "
            "longer need {2}, delete it and {2}{3}.",
            data.native(),
            other == data ? "is an output of its own" : "holds the mesh of " + other.native(),
            other.native(), table_ending)));
    }
}

void check_companion(const fs::path& companion, const fs::path& output,
                     const std::vector<fs::path>& inputs) {
    std::error_code ignored;
    if (companion == output || companion.native().ends_with(table_ending) ||
        !fs::is_regular_file(companion, ignored))
        return;
    const auto is_input = [&](const fs::path& path) {
        return std::ranges::any_of(
            inputs, [&](const fs::path& input) { return is_same_file(input, path); });
    };
    // To name an input as the output is to ask for its whole set to be replaced.
    const bool is_needed = is_input(companion) && !is_input(output);
    if (!is_needed && is_ours(companion, output)) return;
    throw UsageError(to_utf8(fmt::format(
        "{} would be overwritten, since it goes with the output, but {}. Give the output another "
        "name{}.",
        companion.native(),
        is_needed ? "it is an input" : "it was changed, or not written by tomomesh",
        is_needed ? "" : ", or move that file away")));
}

void check_companions(const fs::path& output, const std::vector<fs::path>& inputs) {
    const std::string own = extension_of(output);
    const auto check = [&](const char* extension) {
        if (own != extension)
            check_companion(fs::path(output).replace_extension(extension), output, inputs);
    };
    constexpr std::array tetgen{".node", ".ele", ".face"};
    if (is_xdmf_name(output)) check(".h5");
    if (std::ranges::count(tetgen, own) > 0) std::ranges::for_each(tetgen, check);
}

}  // namespace tomomesh::io
