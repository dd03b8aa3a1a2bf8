#include "tomomesh/gui/drawing/sources.hpp"

#include "tomomesh/gui/document/closing.hpp"
#include "tomomesh/model/transform.hpp"

namespace tomomesh::gui {
namespace {

// In pixels.
constexpr float trace_point_size = 12;
constexpr float trace_line_width = 2;

constexpr double label_limit = 2e9;        // a larger value may not fit a RegionId
constexpr float label_brightness = 0.75F;  // so that the white lines of walls show on it

/// Standard deviations from the mean to black and to white. Outliers would take all contrast.
constexpr double grey_window = 3;

void add_traces(const ContourModel& model, Layer& layer) {
    RegionId number = 0;
    for (const ContourObject& object : model.objects) {
        const bool scattered = object.kind == ContourKind::scattered;
        const Rgb colour = object.colour.value_or(region_colour({}, ++number));
        Batch marks{scattered ? 1U : 2U, colour, 1,
                    scattered ? trace_point_size : trace_line_width};
        for (const Contour& contour : object.contours) {
            const int first = layer.point_count();
            int last = first;
            for (const Vec3& point : contour.points) {
                last = layer.add_point(model.position(point));
                if (scattered) marks.corners.push_back(last);
                if (!scattered && last > first)
                    marks.corners.insert(marks.corners.end(), {last - 1, last});
            }
            if (object.kind == ContourKind::closed && !contour.open && last > first) {
                marks.corners.insert(marks.corners.end(), {last, first});
            }
        }
        Batch mesh{3, colour};
        const int first = layer.point_count();
        for (const Vec3& point : object.mesh_points) layer.add_point(model.position(point));
        for (const TriangleIndices& triangle : object.mesh_triangles) {
            for (const std::uint32_t i : triangle)
                mesh.corners.push_back(first + static_cast<int>(i));
        }
        layer.batches.push_back(std::move(mesh.corners.empty() ? marks : mesh));
    }
}

void add_traces(const Molecule& molecule, Layer& layer) {
    for (const bool hetero : {false, true}) {
        Batch atoms{1, region_colour({}, hetero ? 2 : 1), 1, trace_point_size};
        for (const Atom& atom : molecule.atoms) {
            if (atom.hetero == hetero) atoms.corners.push_back(layer.add_point(atom.position));
        }
        layer.batches.push_back(std::move(atoms));
    }
}

void add_traces(const Neuron& neuron, Layer& layer) {
    Batch lines{2, region_colour({}, 1), 1, trace_line_width};
    for (const auto& ends : neuron.segments) {
        for (const Ball& ball : ends) lines.corners.push_back(layer.add_point(ball.centre));
    }
    layer.batches.push_back(std::move(lines));
}

void add_labels(const SurveyedImage& image, const State& state, const Look& look, Layer& layer) {
    const LabelColours colours(state);
    const Grid grid = grid_of(*image.source->image(), state);
    const TriangleList& walls = image.preview->walls;
    const int first = layer.point_count();
    for (const Vec3& point : walls.points) layer.add_point(grid.position(point));
    std::map<Rgb, Batch> batches;
    for (std::size_t i = 0; i < walls.size(); ++i) {
        for (const RegionId label : {walls.walls[i].back, walls.walls[i].front}) {
            if (label == outside ||
                look.ignored_labels.contains(colours.number_of(label, *image.source)))
                continue;
            const Rgb colour = colours.of_label(label, *image.source);
            auto& corners = batches.try_emplace(colour, Batch{3, colour}).first->second.corners;
            for (const std::uint32_t v : walls.triangles[i])
                corners.push_back(first + static_cast<int>(v));
            break;
        }
    }
    for (auto& row : batches) layer.batches.push_back(std::move(row.second));
}

}  // namespace

Layer draw_traces(const State& state, const Look& look) {
    Layer layer{.frame = Frame(state.extents.all)};
    if (!state.scene->surface.empty()) return layer;
    for (const SurveyedImage& image : state.images) add_labels(image, state, look, layer);
    for (const auto& source : state.scene->sources) {
        if (const auto* model = std::get_if<ContourModel>(&source->content))
            add_traces(*model, layer);
        if (const auto* molecule = std::get_if<Molecule>(&source->content))
            add_traces(*molecule, layer);
        if (const auto* neuron = std::get_if<Neuron>(&source->content)) add_traces(*neuron, layer);
    }
    return layer;
}

SurveyedImage image_of(const Slice& slice, const State& state, const SurveyedImage& tomogram) {
    return slice.image < state.images.size() ? state.images[slice.image] : tomogram;
}

Grid grid_of(const Image& image, const State& state) {
    // A second tomogram with no voxel size of its own lies on the voxels of the first image.
    const Image* first = state.images.empty() ? &image : state.images.front().source->image();
    const Image& placed =
        !image.has_spacing && image.grid.size == first->grid.size ? *first : image;
    Grid grid = placed.grid;
    double scale = 1;
    for (const runner::Entry& entry : state.history) {
        const operations::Arguments& given = entry.step.arguments;
        if (given.has("voxel-size") && placed.grid.size == first->grid.size) {
            // A voxel size with a unit was converted to the file's, unless another was declared.
            const operations::Value& typed = given.values.at("voxel-size");
            const std::string unit =
                scaled_unit(state.declared_unit, 1 / given.get_or("scale", 1.0));
            const auto size = operations::in_unit(operations::find_operation("extract").parameters,
                                                  {{{"voxel-size", typed}}},
                                                  unit.empty() ? operations::unit_in(typed) : unit)
                                  .get<std::vector<double>>("voxel-size");
            if (size.size() == 1) grid = placed.grid_with_spacing({size[0], size[0], size[0]});
            if (size.size() == 3) grid = placed.grid_with_spacing({size[0], size[1], size[2]});
        }
        scale *= operations::scale_of_scene(entry.step);
    }
    grid.origin = scale * grid.origin;
    for (Vec3& step : grid.steps) step = scale * step;
    return grid;
}

TypedVoxels typed_voxels(const State& state, const std::optional<operations::Value>& typed) {
    TypedVoxels voxels{.unit = state.scene->unit};
    if (!typed || state.images.empty() || !state.scene->surface.empty()) return voxels;
    operations::Arguments plain;
    try {
        plain = runner::plain_arguments(state, {"extract", {{{"voxel-size", *typed}}}});
    } catch (const Error&) {
        return voxels;  // extraction reports it
    }
    std::vector<double> size = plain.get<std::vector<double>>("voxel-size");
    if (size.size() == 1) size.resize(3, size[0]);
    if (size.size() != 3) return voxels;
    const Image& image = *state.images.front().source->image();
    const double stretch =
        image.grid_with_spacing({size[0], size[1], size[2]}).bounds().diagonal() /
        image.grid.bounds().diagonal();
    if (!(stretch > 0) || !std::isfinite(stretch)) return voxels;
    for (double& length : size) length /= stretch;
    return {size, stretch, plain.unit};
}

State with_typed_voxels(State state, const TypedVoxels& voxels) {
    if (!voxels.size.empty())
        state.history.push_back({{"extract", {{{"voxel-size", voxels.size}}}}, {}});
    return state;
}

LabelColours::LabelColours(const State& state) : legend_(state.scene->legend) {
    for (const LabelRow& row : label_rows(state.images)) {
        if (row.number != row.size.label) numbers_[{row.source, row.size.label}] = row.number;
    }
}

RegionId LabelColours::number_of(RegionId label, const Source& source) const {
    const auto found = numbers_.find({&source, label});
    return found == numbers_.end() ? label : found->second;
}

Rgb LabelColours::of_label(RegionId label, const Source& source) const {
    const RegionId number = number_of(label, source);
    const auto& materials = source.image()->materials;
    const auto material = materials.find(label);
    const bool is_own =
        !legend_.regions.contains(number) && material != materials.end() && material->second.colour;
    return is_own ? *material->second.colour : region_colour(legend_, number);
}

Rgb LabelColours::of_voxel(double value, const SurveyedImage& image) const {
    const ImageSurvey& all = image.values;
    if (all.is_labels) {
        if (!(value > 0 && value < label_limit)) return {0.05F, 0.055F, 0.065F};
        return dimmed(of_label(static_cast<RegionId>(value), *image.source), label_brightness);
    }
    const double low = std::max(all.min, all.mean - grey_window * all.deviation);
    const double high = std::min(all.max, all.mean + grey_window * all.deviation);
    const double share = (value - low) / (high - low);
    const float grey = std::isnan(share) ? 0 : static_cast<float>(std::clamp(share, 0.0, 1.0));
    return {grey, grey, grey};
}

std::size_t slice_index(const Slice& slice, const SurveyedImage& image) {
    const auto last = static_cast<double>(image.source->image()->grid.size.at(slice.axis) - 1);
    return static_cast<std::size_t>(std::lround(slice.position * last));
}

Layer draw_slice(const Slice& slice, const SurveyedImage& surveyed, const State& state) {
    Layer layer{.frame = Frame(state.extents.all)};
    if (!slice.shown || !surveyed.source) return layer;
    const Image& image = *surveyed.source->image();
    const Grid grid = grid_of(image, state);
    const std::size_t u = (slice.axis + 1) % 3;
    const std::size_t v = (slice.axis + 2) % 3;
    std::array<std::size_t, 3> voxel{};
    voxel.at(slice.axis) = slice_index(slice, surveyed);

    for (const auto& [across, up] : {std::pair{0, 0}, {1, 0}, {1, 1}, {0, 1}}) {
        Vec3 index;
        index[slice.axis] = static_cast<double>(voxel[slice.axis]);
        index[u] = across * static_cast<double>(grid.size[u]) - 0.5;
        index[v] = up * static_cast<double>(grid.size[v]) - 0.5;
        layer.add_point(grid.position(index));
    }
    layer.batches.push_back({.corners = {0, 1, 2, 0, 2, 3}});

    const std::size_t width = std::min(grid.size[u], largest_picture);
    const std::size_t height = std::min(grid.size[v], largest_picture);
    const LabelColours colours(state);
    layer.picture_size = {static_cast<int>(width), static_cast<int>(height)};
    for (std::size_t y = 0; y < height; ++y) {
        voxel[v] = sampled_voxel(y, height, grid.size[v]);
        for (std::size_t x = 0; x < width; ++x) {
            voxel[u] = sampled_voxel(x, width, grid.size[u]);
            const double value = image.value(voxel[0], voxel[1], voxel[2]);
            for (const float channel : colours.of_voxel(value, surveyed)) {
                layer.picture.push_back(static_cast<unsigned char>(255 * channel));
            }
        }
    }
    return layer;
}

}  // namespace tomomesh::gui
