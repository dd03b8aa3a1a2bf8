#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/mesh/names/name_table.hpp"
#include "tomomesh/io/stream/limits.hpp"
#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/stream/values.hpp"
#include "tomomesh/io/vtk/grid.hpp"

// The legacy format in VTK File Formats, up to version 5.1: polygonal data and unstructured grids.

namespace tomomesh::io {
namespace {

bool is_vtk(const Input& input) {
    constexpr std::size_t searched_bytes = 200;  // ample for the first line
    const std::string start = lower_case(trimmed(input.opening()).substr(0, searched_bytes));
    return start.starts_with('#') && start.find("vtk") < start.find("datafile") &&
           start.find("datafile") != std::string::npos;
}

/// Names of arrays hold blanks and other odd bytes as %20.
std::string percent_decoded(std::string_view word) {
    std::string name;
    for (std::size_t i = 0; i < word.size(); ++i) {
        unsigned char code = 0;
        const char* digits = word.data() + i + 1;
        const bool escape = word[i] == '%' && i + 2 < word.size() &&
                            std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
        name += escape ? static_cast<char>(code) : word[i];
        if (escape) i += 2;
    }
    return name;
}

std::string percent_encoded(std::string_view name) {
    std::string word = name.empty() ? "field" : "";
    for (const char c : name) {
        const bool plain = c > ' ' && c < '\x7f' && c != '%' && c != '"' && c != '#';
        word += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
    return word;
}

class LegacyVtkReader {
public:
    LegacyVtkReader(const Input& input, Progress& progress)
        : scanner_(input, {.comment = "#"}), draft_(scanner_, progress) {}

    Scene read() {
        read_header();
        while (scanner_.more()) read_section(lower_case(scanner_.word()));
        if (polygonal_.empty() && grid_.ends.empty()) {
            scanner_.fail("the file holds no faces: it ends before any cells",
                          "It may be cut short, or hold only points.");
        }
        // The data of polygonal cells follow this order, whatever that of the file.
        for (const auto& [type, cells] : polygonal_) {
            for (const std::size_t end : cells.ends) grid_.ends.push_back(grid_.nodes.size() + end);
            grid_.nodes.insert(grid_.nodes.end(), cells.nodes.begin(), cells.nodes.end());
            grid_.types.resize(grid_.ends.size(), type.second);
        }
        add_grid(std::move(grid_), draft_, [&](const std::string& cause) { scanner_.fail(cause); });
        return draft_.finish();
    }

private:
    enum class Owner { dataset, points, cells };

    void read_header() {
        if (!is_vtk(scanner_.input()))
            scanner_.fail("the first line is not \"# vtk DataFile Version\"");
        scanner_.seek(scanner_.rest().find('#'));
        scanner_.finish_line();
        // The title may be empty, or stand among blank lines.
        constexpr int most_lines = 8;
        for (int line = 0; line < most_lines; ++line) {
            scanner_.more();
            const std::string text = lower_case(scanner_.rest_of_line());
            if (text == "binary") binary_ = std::endian::big;
            if ((text != "ascii" && text != "binary") || !scanner_.accept("DATASET")) continue;
            if (scanner_.accept("POLYDATA") || scanner_.accept("UNSTRUCTURED_GRID")) return;
            scanner_.fail(
                fmt::format("the dataset is {}, not a mesh", excerpt(scanner_.word())),
                "Save it as polygonal data or an unstructured grid; an image, as MRC or TIFF.");
        }
        scanner_.fail("the header lacks the lines ASCII or BINARY, and DATASET", cut_short);
    }

    Scalar read_type() {
        static const std::map<std::string, Scalar> types{{"char", Scalar::i8},
                                                         {"signed_char", Scalar::i8},
                                                         {"unsigned_char", Scalar::u8},
                                                         {"short", Scalar::i16},
                                                         {"unsigned_short", Scalar::u16},
                                                         {"int", Scalar::i32},
                                                         {"unsigned_int", Scalar::u32},
                                                         {"long", Scalar::i64},
                                                         {"unsigned_long", Scalar::u64},
                                                         {"float", Scalar::f32},
                                                         {"double", Scalar::f64},
                                                         {"vtkidtype", Scalar::i32},
                                                         {"vtktypeint8", Scalar::i8},
                                                         {"vtktypeuint8", Scalar::u8},
                                                         {"vtktypeint16", Scalar::i16},
                                                         {"vtktypeuint16", Scalar::u16},
                                                         {"vtktypeint32", Scalar::i32},
                                                         {"vtktypeuint32", Scalar::u32},
                                                         {"vtktypeint64", Scalar::i64},
                                                         {"vtktypeuint64", Scalar::u64}};
        return read_scalar_type(scanner_, types);
    }

    void read_section(const std::string& keyword) {
        // The rank is each kind's place in the order of cell data.
        static const std::map<std::string, std::pair<int, std::uint8_t>> polygonal{
            {"vertices", {0, vtk_cell::vertices}},
            {"lines", {1, vtk_cell::lines}},
            {"polygons", {2, vtk_cell::polygon}},
            {"triangle_strips", {3, vtk_cell::strip}}};
        if (keyword == "points") {
            const std::size_t count = scanner_.count("points", 3);
            const Scalar type = read_type();
            Values values(scanner_, binary_);
            for (std::size_t i = 0; i < count; ++i) grid_.points.push_back(values.point(type));
        } else if (keyword == "cells") {
            read_cells(grid_);
        } else if (polygonal.contains(keyword)) {
            read_cells(polygonal_[polygonal.at(keyword)]);
        } else if (keyword == "cell_types") {
            for (const double type : read_numbers(scanner_.count("cell types"), 1, Scalar::i32)) {
                grid_.add_type(type);
            }
        } else if (keyword == "point_data" || keyword == "cell_data") {
            owner_ = keyword == "point_data" ? Owner::points : Owner::cells;
            tuples_ = static_cast<std::size_t>(scanner_.integer("a count", 0, limits::items));
        } else if (keyword == "field") {
            read_field();
        } else if (keyword == "metadata") {
            skip_metadata();
        } else {
            read_attribute(keyword);
        }
    }

    void read_cells(VtkGrid& cells) {
        const std::size_t count = scanner_.count("cells", 1);
        const std::size_t size = scanner_.count("cell indices", 1);
        if (!cells.ends.empty()) scanner_.fail("the cells are listed twice");
        const std::size_t line_end = scanner_.offset();
        scanner_.finish_line();
        constexpr std::size_t searched_bytes = 64;  // the keyword, after any blank lines
        const bool has_offsets =
            lower_case(trimmed(scanner_.rest().substr(0, searched_bytes))).starts_with("offsets");
        scanner_.seek(line_end);
        if (has_offsets) return read_offset_cells(cells, count, size);
        Values values(scanner_, binary_);
        for (std::size_t i = 0; i < count; ++i) {
            for (std::size_t k = values.count(Scalar::i32, "corners"); k > 0; --k) {
                cells.nodes.push_back(values.vertex(Scalar::i32, grid_.points.size()));
            }
            cells.ends.push_back(cells.nodes.size());
            draft_.tick();
        }
    }

    /// The layout of version 5.
    void read_offset_cells(VtkGrid& cells, std::size_t offsets, std::size_t size) {
        scanner_.expect("OFFSETS");
        for (const double end : read_numbers(offsets, 1, read_type())) {
            if (!(end >= 0 && end <= static_cast<double>(size)))
                scanner_.fail("an offset is out of range");
            cells.ends.push_back(static_cast<std::size_t>(end));
        }
        if (!cells.ends.empty()) cells.ends.erase(cells.ends.begin());
        if (scanner_.accept("METADATA")) skip_metadata();
        scanner_.expect("CONNECTIVITY");
        const Scalar type = read_type();
        Values values(scanner_, binary_);
        for (std::size_t i = 0; i < size; ++i)
            cells.nodes.push_back(values.vertex(type, grid_.points.size()));
    }

    std::size_t read_width() {
        return static_cast<std::size_t>(
            scanner_.integer("a number of components", 0, limits::labels));
    }

    std::vector<double> read_numbers(std::size_t tuples, std::size_t width, Scalar type) {
        Values values(scanner_, binary_);
        std::vector<double> numbers;
        for (std::size_t i = values.fits(static_cast<std::int64_t>(tuples * width), "values");
             i > 0; --i) {
            numbers.push_back(values.number(type));
            draft_.tick();
        }
        return numbers;
    }

    void keep(const std::string& name, std::size_t width, std::vector<double> values) {
        if (width != 1) return;
        if (owner_ == Owner::points)
            grid_.fields.push_back({name, std::move(values)});
        else if (owner_ == Owner::cells && is_tag_name(name))
            grid_.add_tags(name, values);
        else if (name == embedded_table)
            read_name_table(text_of(values), draft_);
    }

    void read_attribute(const std::string& keyword) {
        static const std::map<std::string, std::size_t> widths{
            {"scalars", 1},       {"vectors", 3},     {"normals", 3},
            {"tensors", 9},       {"tensors6", 6},    {"global_ids", 1},
            {"pedigree_ids", 1},  {"edge_flags", 1},  {"texture_coordinates", 0},
            {"color_scalars", 0}, {"lookup_table", 0}};
        if (!widths.contains(keyword))
            scanner_.unexpected(keyword, "a section such as POINTS or POLYGONS");
        const std::string name = percent_decoded(scanner_.word());
        std::size_t width = widths.at(keyword) > 0 ? widths.at(keyword) : read_width();
        if (keyword == "color_scalars" || keyword == "lookup_table") {
            read_numbers(keyword == "lookup_table" ? 4 : tuples_, width, Scalar::u8);
            return;
        }
        const Scalar type = read_type();
        if (keyword == "scalars") {
            if (scanner_.more_on_line()) width = read_width();
            if (binary_) scanner_.expect("LOOKUP_TABLE");
            if (binary_ || scanner_.accept("LOOKUP_TABLE")) scanner_.word();
        }
        keep(name, width, read_numbers(tuples_, width, type));
    }

    void read_field() {
        scanner_.word();
        for (std::size_t left = scanner_.count("arrays"); left > 0; --left) {
            if (scanner_.accept("METADATA")) skip_metadata();
            const std::string name = percent_decoded(scanner_.word());
            if (name == "NULL_ARRAY") continue;
            const std::size_t width = read_width();
            const std::size_t tuples = scanner_.count("values", 1);
            if (scanner_.accept("string") || scanner_.accept("utf8_string")) {
                skip_strings(tuples * width);
            } else {
                keep(name, width, read_numbers(tuples, width, read_type()));
            }
        }
    }

    void skip_strings(std::size_t count) {
        scanner_.finish_line();
        for (; count > 0 && !scanner_.rest().empty(); --count) {
            if (!binary_) {
                scanner_.finish_line();
                continue;
            }
            // The top two bits say in how many bytes the length is stored.
            BinaryReader reader(scanner_.input(), scanner_.input().text(), *binary_);
            reader.seek(scanner_.offset());
            const auto first = reader.read<std::uint8_t>();
            std::size_t length = first & 0x3FU;
            for (unsigned more = (8U >> (first >> 6)) - 1; more > 0; --more)
                length = length << 8 | reader.read<std::uint8_t>();
            reader.take(length);
            scanner_.seek(reader.offset());
        }
    }

    /// Metadata end at a blank line, but an editor may have added or removed those.
    void skip_metadata() {
        constexpr std::array parts{"INFORMATION", "COMPONENT_NAMES", "NAME", "DATA"};
        constexpr std::array sections{"CELLS",     "POLYGONS",        "LINES",
                                      "VERTICES",  "TRIANGLE_STRIPS", "POINT_DATA",
                                      "CELL_DATA", "FIELD",           "SCALARS"};
        for (bool goes_on = true; goes_on;) {
            scanner_.finish_line();
            const bool after_blank = !scanner_.more_on_line();
            const std::string_view next = scanner_.peek();
            goes_on = after_blank ? std::ranges::count(parts, next) > 0
                                  : std::ranges::count(sections, next) == 0;
        }
    }

    Scanner scanner_;
    Draft draft_;
    std::optional<std::endian> binary_;
    VtkGrid grid_;
    std::map<std::pair<int, std::uint8_t>, VtkGrid> polygonal_;
    Owner owner_ = Owner::dataset;
    std::size_t tuples_ = 0;
};

Scene read_vtk(const Input& input, const ReadOptions&, Progress& progress) {
    return LegacyVtkReader(input, progress).read();
}

template <class Numbers>
void write_vtk_array(OutputFile& file, std::string_view name, const char* type,
                     const Numbers& numbers) {
    file.print("{} 1 {} {}\n", percent_encoded(name), numbers.size(), type);
    for (const auto number : numbers) file.print("{}\n", +number);
}

void write_vtk(const Scene& scene, Output& output) {
    const bool solid = !scene.volume.empty();
    const VtkGrid grid = solid ? volume_grid(scene, *scene.volume.list()) : surface_grid(scene);
    const std::size_t cells = grid.ends.size();
    OutputFile& file = output.open();
    file.print("# vtk DataFile Version 4.2\ntomomesh\nASCII\nDATASET {}\nFIELD FieldData 1\n",
               solid ? "UNSTRUCTURED_GRID" : "POLYDATA");
    write_vtk_array(file, embedded_table, "unsigned_char", name_table(scene));
    file.print("POINTS {} double\n", grid.points.size());
    for (const Vec3& p : grid.points) file.print("{} {} {}\n", p.x, p.y, p.z);
    file.print("{} {} {}\n", solid ? "CELLS" : "POLYGONS", cells, cells + grid.nodes.size());
    std::size_t at = 0;
    for (const std::size_t end : grid.ends) {
        file.print("{}", end - at);
        while (at < end) file.print(" {}", grid.nodes[at++]);
        file.write("\n");
    }
    if (solid) {
        file.print("CELL_TYPES {}\n", cells);
        for (const std::uint8_t type : grid.types) file.print("{}\n", type);
    }
    file.print("CELL_DATA {}\nFIELD FieldData {}\n", cells, grid.tags.size());
    for (const VtkTags& tags : grid.tags) write_vtk_array(file, tags.name, "int", tags.values);
    if (grid.fields.empty()) return;
    file.print("POINT_DATA {}\nFIELD FieldData {}\n", grid.points.size(), grid.fields.size());
    for (const Field& field : grid.fields)
        write_vtk_array(file, field.name, "double", field.values);
}

}  // namespace

Format vtk_format() {
    return {.name = "legacy VTK",
            .extensions = {".vtk"},
            .kind = FormatKind::either,
            .recognises = is_vtk,
            .read = read_vtk,
            .write = write_vtk,
            .keeps = {.markers = true, .second_order = true, .fields = true}};
}

}  // namespace tomomesh::io
