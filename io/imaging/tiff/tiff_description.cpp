#include "tomomesh/io/imaging/tiff/tiff_description.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/json.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

double positive_or(std::string_view text, double otherwise) {
    const double value = parse_number(trimmed(text)).value_or(0);
    return value > 0 && std::isfinite(value) ? value : otherwise;
}

std::size_t index_in(std::string_view text) {
    return static_cast<std::size_t>(std::min<double>(positive_or(text, 0), Grid::longest_side));
}

std::size_t count_in(std::string_view text) {
    return std::max<std::size_t>(index_in(text), 1);
}

/// The dimensions that run across pages, from the fastest, each with its letter.
class TiffDimensions {
public:
    void add(char letter, std::size_t count) {
        constexpr double most_pages = 1e12;  // beyond any file; keeps the product from overflowing
        if (count > 1) all_.push_back({letter, count, pages_});
        pages_ = static_cast<std::size_t>(
            std::min(static_cast<double>(pages_) * static_cast<double>(count), most_pages));
    }

    std::size_t pages() const { return pages_; }

    std::size_t stride(char letter) const {
        const auto found = std::ranges::find(all_, letter, &Dimension::letter);
        return found == all_.end() ? pages_ : found->stride;
    }

    /// Lists the sections, for pages that start at `first`, and returns the step between them.
    /// Unless a dimension is named Z, the fastest but for channels is taken, since writers often
    /// leave the name to chance.
    std::size_t list_planes(std::size_t first, TiffSeries& series) const {
        const auto rank = [](const Dimension& d) {
            return d.letter == 'Z' ? 0 : (d.letter == 'C' ? 2 : 1);
        };
        const Dimension z = all_.empty() ? Dimension{} : std::ranges::min(all_, {}, rank);
        series.has_channels = all_.size() > 1;
        series.planes_are_channels = z.letter == 'C';
        for (std::size_t k = 0; k < z.count; ++k) series.planes.push_back({first + k * z.stride});
        return z.stride;
    }

private:
    struct Dimension {
        char letter = 'Z';
        std::size_t count = 1;
        std::size_t stride = 1;
    };

    std::vector<Dimension> all_;
    std::size_t pages_ = 1;
};

/// Picks one of the series, given the voxels of each.
TiffSeries pick_series(const Input& input, const std::vector<double>& voxels) {
    TiffSeries series{.count = voxels.size()};
    series.number =
        input.part().empty()
            ? static_cast<std::size_t>(std::ranges::max_element(voxels) - voxels.begin()) + 1
            : index_in(input.part());
    if (series.number < 1 || series.number > series.count) {
        input.fail(fmt::format("there is no such series among its {}", series.count),
                   "Give its number, counted from 1.");
    }
    return series;
}

void place_series(Vec3 spacing, const Vec3& origin_in_voxels, TiffSeries& series) {
    if (spacing.z == 0) {
        series.lacks_z_spacing = true;
        spacing.z = spacing.x;
    }
    series.placement = axis_aligned(spacing);
    series.placement->origin = series.placement->position(origin_in_voxels);
}

/// Takes the pixel size from the tags, unless they give the dots per inch of a screen or a printer.
void place_by_resolution(const TiffPage& page, TiffSeries& series) {
    constexpr double least_screen_dpi = 50;
    constexpr double most_printer_dpi = 1250;
    constexpr double inch_micrometres = 25'400;
    const auto [x, y] = page.resolution;
    const double unit = page.unit_micrometres;
    const bool is_meant = unit > 0 ? x * inch_micrometres / unit > most_printer_dpi
                                   : x != 1 && (x < least_screen_dpi || x > most_printer_dpi);
    if (series.placement || !is_meant || !(x > 0 && y > 0)) return;
    series.unit = unit > 0 ? "um" : "";
    place_series((unit > 0 ? unit : 1) * Vec3{1 / x, 1 / y, 0}, {}, series);
}

void describe_by_imagej(const std::vector<TiffPage>& pages, std::size_t first, TiffSeries& series) {
    const std::string_view text = pages[first].description;
    const auto value = [&](const std::string& key) {
        const std::size_t at = text.find("\n" + key + "=");
        const std::string_view rest =
            at == std::string_view::npos ? "" : text.substr(at + key.size() + 2);
        return trimmed(rest.substr(0, rest.find('\n')));
    };
    const auto number = [&](const std::string& key) {
        return parse_number(value(key)).value_or(0);
    };
    series.unit = unit_symbol(value("unit"));
    series.shifted = value("cf") == "0" && number("c0") == -32768 && number("c1") == 1;
    TiffDimensions dimensions;
    dimensions.add('C', count_in(value("channels")));
    dimensions.add('Z', count_in(value("slices")));
    dimensions.add('T', count_in(value("frames")));
    // ImageJ itself goes by the count of images where the others disagree with it.
    if (const std::size_t images = index_in(value("images"));
        images > 0 && images != dimensions.pages()) {
        dimensions = {};
        dimensions.add('Z', images);
    }
    if (dimensions.pages() > 1) dimensions.list_planes(first, series);
    series.one_directory = dimensions.pages() > 1 && pages.size() == 1;  // as above 4 GB

    const auto pixel = [&](std::size_t axis) {
        return pages[first].resolution[axis] > 0 ? 1 / pages[first].resolution[axis] : 1;
    };
    const Vec3 spacing{pixel(0), pixel(1) * unit_factor(value("yunit"), series.unit),
                       positive_or(value("spacing"), 1) * unit_factor(value("zunit"), series.unit)};
    if (series.unit.empty() && spacing == Vec3{1, 1, 1}) return;
    // A stack leaves out a spacing of 1, which is also what it has if none was set. A slice has
    // none.
    series.lacks_z_spacing = value("spacing").empty() && spacing.z != spacing.x;
    const bool is_slice = value("spacing").empty() && dimensions.pages() == 1;
    place_series({spacing.x, spacing.y, is_slice ? 0 : spacing.z},
                 {-number("xorigin"), -number("yorigin"), -number("zorigin")}, series);
}

/// The children of this name, with or without a prefix.
std::vector<pugi::xml_node> ome_children(pugi::xml_node parent, const std::string& name) {
    std::vector<pugi::xml_node> found;
    for (const pugi::xml_node child : parent) {
        const std::string_view own = child.name();
        if (own == name || own.ends_with(":" + name)) found.push_back(child);
    }
    return found;
}

/// Each TiffData puts a run of planes, in the order of the dimensions, on a run of pages.
void find_ome_planes(pugi::xml_node pixels, const TiffDimensions& dimensions, TiffSeries& series) {
    const std::size_t stride = dimensions.list_planes(0, series);
    const auto runs = ome_children(pixels, "TiffData");
    if (runs.empty()) return;
    std::ranges::fill(series.planes, TiffPlane{});
    const std::string_view own_id = pixels.parent().parent().attribute("UUID").value();
    for (const pugi::xml_node run : runs) {
        const auto index = [&](const std::string& key) {
            return index_in(run.attribute(key.c_str()).value());
        };
        std::size_t start = 0;
        for (const char letter : {'Z', 'C', 'T'})
            start += index(std::string("First") + letter) * dimensions.stride(letter);
        std::size_t count = std::max(index("PlaneCount"), index("NumPlanes"));
        if (count == 0) count = run.attribute("IFD").empty() ? dimensions.pages() : 1;
        std::string file;
        for (const pugi::xml_node id : ome_children(run, "UUID")) {
            if (trimmed(id.child_value()) != own_id) file = id.attribute("FileName").value();
        }
        for (std::size_t k = (start + stride - 1) / stride;
             k < series.planes.size() && k * stride < start + count; ++k)
            series.planes[k] = {index("IFD") + k * stride - start, file};
    }
    // A file that was renamed still has its old name in it.
    const std::string only = series.planes[0].file;
    if (own_id.empty() &&
        std::ranges::count(series.planes, only, &TiffPlane::file) == std::ssize(series.planes)) {
        for (TiffPlane& plane : series.planes) plane.file.clear();
    }
}

std::optional<TiffSeries> from_ome(const Input& input, const std::string& text) {
    pugi::xml_document document;
    document.load_string(text.c_str());
    std::vector<pugi::xml_node> all;
    std::vector<double> voxels;
    for (const pugi::xml_node image : ome_children(document.document_element(), "Image")) {
        for (const pugi::xml_node pixels : ome_children(image, "Pixels")) {
            all.push_back(pixels);
            voxels.push_back(1);
            for (const char* key : {"SizeX", "SizeY", "SizeZ"})
                voxels.back() *= positive_or(pixels.attribute(key).value(), 1);
        }
    }
    if (all.empty()) return {};
    TiffSeries series = pick_series(input, voxels);
    const pugi::xml_node pixels = all[series.number - 1];
    const auto value = [&](const std::string& key, const char* otherwise = "") {
        return pixels.attribute(key.c_str()).as_string(otherwise);
    };
    // The channels that share a page count in SizeC too.
    const auto channels = ome_children(pixels, "Channel");
    const std::size_t samples =
        channels.empty() ? 1 : count_in(channels[0].attribute("SamplesPerPixel").value());
    TiffDimensions dimensions;
    for (const char letter : std::string_view(value("DimensionOrder", "XYZCT")).substr(0, 5)) {
        if (letter != 'X' && letter != 'Y')
            dimensions.add(letter,
                           std::max<std::size_t>(count_in(value(std::string("Size") + letter)) /
                                                     (letter == 'C' ? samples : 1),
                                                 1));
    }
    find_ome_planes(pixels, dimensions, series);

    const std::string unit = unit_symbol(value("PhysicalSizeXUnit", "um"));
    const auto length = [&](const std::string& key) {
        return positive_or(value(key), 0) * unit_factor(value(key + "Unit", "um"), unit);
    };
    const Vec3 spacing{length("PhysicalSizeX"), length("PhysicalSizeY"), length("PhysicalSizeZ")};
    if (spacing.x > 0 && spacing.y > 0) {
        series.unit = unit;
        place_series(spacing, {}, series);
    }
    return series;
}

/// An array that tifffile saved, from this page on.
struct TifffileArray {
    std::size_t first = 0;
    TiffDimensions dimensions{};
    bool samples_are_sections = false;
    bool truncated = false;
};

/// tifffile gives the shape, slowest first, and may name the axes. A page holds the last few.
std::optional<TifffileArray> tifffile_array_at(const std::vector<TiffPage>& pages,
                                               std::size_t first) {
    const TiffPage& page = pages[first];
    if (!page.description.starts_with('{') || page.is_thumbnail) return {};
    const auto json = nlohmann::json::parse(quote_bare_numbers(page.description), nullptr, false);
    if (!json.contains("shape") || !json.at("shape").is_array()) return {};
    std::string letters = json.contains("axes") && json.at("axes").is_string()
                              ? json.at("axes").get<std::string>()
                              : "";
    letters.resize(json.at("shape").size(), 'Q');
    std::vector<std::pair<char, std::size_t>> axes;
    auto letter = letters.begin();
    for (const auto& count : json.at("shape")) {
        if (!count.is_number_unsigned() || count < 1 || count > Grid::longest_side) return {};
        if (count > 1) axes.emplace_back(*letter, count.get<std::size_t>());
        ++letter;
    }
    TifffileArray array{first};
    // It takes an array of three or four sections for the planes of one colour image.
    array.samples_are_sections = page.planar && page.size[2] == 1 && axes.size() == 3 &&
                                 axes[0].first != 'S' && axes[0].first != 'C';
    for (const std::size_t count : {page.planar ? 1 : page.samples, page.size[0], page.size[1],
                                    page.size[2], page.planar ? page.samples : 1}) {
        if (count == 1) continue;
        if (axes.empty() || axes.back().second != count) return {};
        axes.pop_back();
    }
    for (; !axes.empty(); axes.pop_back())
        array.dimensions.add(axes.back().first, axes.back().second);
    array.truncated = json.contains("truncated") && json.at("truncated") == true;
    return array;
}

std::optional<TiffSeries> from_tifffile(const Input& input, const std::vector<TiffPage>& pages) {
    std::vector<TifffileArray> arrays;
    std::vector<double> voxels;
    bool has_stack = false;
    for (std::size_t first = 0; first < pages.size(); ++first) {
        const std::optional<TifffileArray> array = tifffile_array_at(pages, first);
        if (!array) continue;
        arrays.push_back(*array);
        voxels.push_back(static_cast<double>(array->dimensions.pages()));
        for (const std::size_t side : pages[first].size) voxels.back() *= static_cast<double>(side);
        has_stack = has_stack || array->dimensions.pages() > 1 || pages[first].size[2] > 1 ||
                    (array->samples_are_sections && pages.size() == 1);
    }
    // Sections that were saved one by one are each an array, and together one stack.
    if (!has_stack) return {};
    TiffSeries series = pick_series(input, voxels);
    const TifffileArray& array = arrays[series.number - 1];
    array.dimensions.list_planes(array.first, series);
    if (pages[array.first].size[2] > 1 && series.planes.size() > 1) {
        series.planes.resize(1);
        series.has_channels = true;
    }
    series.samples_are_sections = array.samples_are_sections;
    series.one_directory = array.truncated || (pages.size() == 1 && series.planes.size() > 1);
    return series;
}

}  // namespace

TiffSeries choose_series(const Input& input, const std::vector<TiffPage>& pages) {
    const auto first = std::ranges::find(pages, false, &TiffPage::is_thumbnail);
    const std::string& text = first->description;
    std::optional<TiffSeries> series;
    if (pages[0].description.find("OME") != std::string::npos)
        series = from_ome(input, pages[0].description);
    if (!series) series = from_tifffile(input, pages);
    if (!series) {
        series = pick_series(input, {1});
        if (text.starts_with("ImageJ="))
            describe_by_imagej(pages, static_cast<std::size_t>(first - pages.begin()), *series);
    }
    const std::size_t own = series->planes.empty() ? SIZE_MAX : series->planes[0].page;
    if (!text.starts_with("BoundingBox "))
        place_by_resolution(own < pages.size() ? pages[own] : *first, *series);
    return *std::move(series);
}

}  // namespace tomomesh::io
