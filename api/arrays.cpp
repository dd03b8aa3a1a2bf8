// A Model from and to plain arrays.

#include <fmt/core.h>

#include "state.hpp"
#include "tomomesh/base/file_names.hpp"
#include "tomomesh/io/imaging/image_builder.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/merge.hpp"
#include "tomomesh/io/mesh/draft.hpp"
#include "tomomesh/io/stream/text.hpp"
#include "tomomesh/io/units.hpp"

namespace tomomesh {
namespace {

Vec3 vector_of(const std::array<double, 3>& p) {
    return {p[0], p[1], p[2]};
}

runner::Project project_of(Scene scene) {
    operations::compact(scene);
    return {std::make_shared<Scene>(std::move(scene))};
}

void check_view(const ImageView& view) {
    const auto [shortest, longest] = std::ranges::minmax(view.size);
    if (view.data == nullptr || shortest == 0 || longest > Grid::longest_side) {
        throw InputError(fmt::format(
            "the image has {} x {} x {} voxels, but it needs data, and sides from 1 to {}",
            view.size[0], view.size[1], view.size[2], Grid::longest_side));
    }
    if (view.type < ImageView::Type::int8 || view.type > ImageView::Type::float64)
        throw UsageError("the image's type is none of ImageView::Type");
    if (view.voxel_size && !std::isfinite(io::elongation(vector_of(*view.voxel_size))))
        throw UsageError("the voxel size needs three numbers above 0");
    if (!is_finite(vector_of(view.origin))) throw UsageError("the origin needs three numbers");
}

void add_voxels(const ImageView& view, const io::VoxelLayout& layout, io::ImageBuilder& builder,
                Progress& progress) {
    const auto item = static_cast<std::ptrdiff_t>(io::size_of(layout.type));
    const auto columns = static_cast<std::ptrdiff_t>(view.size[0]);
    const auto rows = static_cast<std::ptrdiff_t>(view.size[1]);
    const auto strides =
        view.strides.value_or(std::array{item, item * columns, item * columns * rows});
    std::vector<char> packed(layout.row_bytes());
    for (std::size_t k = 0; k < view.size[2]; ++k) {
        progress.update(static_cast<double>(k) / static_cast<double>(view.size[2]));
        for (std::ptrdiff_t j = 0; j < rows; ++j) {
            const char* row = static_cast<const char*>(view.data) +
                              (static_cast<std::ptrdiff_t>(k) * strides[2] + j * strides[1]);
            for (std::ptrdiff_t i = 0; strides[0] != item && i < columns; ++i)
                std::copy_n(row + i * strides[0], item, packed.begin() + i * item);
            builder.add_row(static_cast<std::size_t>(j), k,
                            strides[0] == item ? row : packed.data());
        }
    }
}

void check_finite(const Image& image) {
    const auto* values = std::get_if<std::vector<float>>(&image.voxels);
    if (values == nullptr) return;
    const auto bad = std::ranges::find_if(*values, [](float v) { return !std::isfinite(v); });
    if (bad == values->end()) return;
    const auto at = static_cast<std::size_t>(bad - values->begin());
    const auto& size = image.grid.size;
    throw InputError(fmt::format("the voxel at x = {}, y = {}, z = {} is {}. Give it a number.",
                                 at % size[0], at / size[0] % size[1], at / size[0] / size[1],
                                 *bad));
}

/// An array that goes with the cells may be left out.
void check_count(const auto& values, const char* what, std::size_t count, const char* of) {
    if (!values.empty() && values.size() != count)
        throw InputError(fmt::format("there are {} {}, but {} {}", count, of, values.size(), what));
}

template <class T>
T entry_of(const std::vector<T>& values, std::size_t i) {
    return values.empty() ? T{} : values[i];
}

/// Calls `add(index, type, nodes)` for each cell.
template <std::size_t Corners, std::size_t Edges, class Add>
void add_cells(const std::vector<std::array<std::uint32_t, Corners>>& cells,
               const std::vector<std::array<std::uint32_t, Edges>>& edge_nodes, std::size_t points,
               const Add& add) {
    check_count(edge_nodes, "rows of edge nodes", cells.size(), "cells");
    const io::CellType type{Corners - 1, Corners, Corners + (edge_nodes.empty() ? 0 : Edges)};
    std::array<std::uint32_t, Corners + Edges> nodes{};
    for (std::size_t i = 0; i < cells.size(); ++i) {
        std::ranges::copy(entry_of(edge_nodes, i), std::ranges::copy(cells[i], nodes.begin()).out);
        if (const std::uint32_t highest = std::ranges::max(nodes); highest >= points) {
            throw InputError(fmt::format("{} {} has the point {}, but there are {}, counted from 0",
                                         Corners == 3 ? "triangle" : "tetrahedron", i, highest,
                                         points));
        }
        add(i, type, std::span(nodes).first(type.nodes));
    }
}

void add_points(const MeshArrays& mesh, const MeshData& data, io::Draft& draft) {
    for (const auto& point : mesh.points) {
        for (const double value : point) {
            if (io::is_coordinate(value)) continue;
            throw InputError(
                fmt::format("at point {}, {}", draft.points.size(), io::coordinate_fault(value)));
        }
        draft.points.push_back(vector_of(point));
    }
    for (const auto& [name, values] : data.fields) {
        if (values.size() != mesh.points.size() ||
            std::ranges::any_of(values, [](double v) { return std::isinf(v); })) {
            throw InputError(
                fmt::format("the field {} needs a finite number or NaN for each of the {} points",
                            io::excerpt(name), mesh.points.size()));
        }
        draft.fields.push_back({io::to_utf8(name), values});
    }
}

TetList cells_of(const Scene& scene) {
    if (!scene.volume.empty()) return *scene.volume.list();
    TriangleList surface = flatten(scene.surface);
    TetList list;
    list.points = std::move(surface.points);
    list.triangles = std::move(surface.triangles);
    for (const Wall& wall : surface.walls) list.markers.push_back(wall.marker);
    return list;
}

}  // namespace

Model Model::from_image(const ImageView& view, const Watcher& watcher) {
    static_assert(static_cast<int>(ImageView::Type::float64) == static_cast<int>(io::Scalar::f64));
    return guarded(watcher, [&](Progress& progress) {
        check_view(view);
        progress.begin("Reading the image");
        const io::Input input("image", "");
        const io::VoxelLayout layout{view.size, static_cast<io::Scalar>(view.type)};
        io::ImageBuilder builder(input, layout, {});
        add_voxels(view, layout, builder, progress);
        std::vector<Finding> notes;
        const Vec3 spacing = vector_of(view.voxel_size.value_or(std::array{1.0, 1.0, 1.0}));
        Image image = builder.finish(io::axis_aligned(spacing, vector_of(view.origin)), notes);
        image.has_spacing = view.voxel_size.has_value();
        check_finite(image);
        for (const auto& [label, name] : view.label_names)
            image.materials[label].name = io::to_utf8(name);
        Source source{.content = std::move(image), .unit = io::parse_unit(view.unit)};
        return Model(
            std::make_shared<State>(project_of(io::source_scene(input, std::move(source), notes))));
    });
}

Model Model::from_arrays(const MeshArrays& mesh, const MeshData& data,
                         const std::map<std::string, int>& length_powers) {
    return guarded({}, [&](Progress& progress) {
        if (mesh.tetrahedra.empty() && mesh.triangles.empty())
            throw InputError("there are neither triangles nor tetrahedra");
        check_count(mesh.regions, "regions", mesh.tetrahedra.size(), "tetrahedra");
        check_count(mesh.markers, "markers", mesh.triangles.size(), "triangles");
        check_count(data.sides, "pairs of sides", mesh.triangles.size(), "triangles");
        const io::Input input("mesh", "");
        io::Draft draft(input, progress);
        add_points(mesh, data, draft);
        add_cells(mesh.tetrahedra, mesh.tetrahedron_edge_nodes, mesh.points.size(),
                  [&](std::size_t i, const io::CellType& type, auto nodes) {
                      draft.add_cell(type, nodes, entry_of(mesh.regions, i));
                  });
        add_cells(mesh.triangles, mesh.triangle_edge_nodes, mesh.points.size(),
                  [&](std::size_t i, const io::CellType& type, auto nodes) {
                      const auto [back, front] = entry_of(data.sides, i);
                      draft.add_cell(type, nodes, Wall{front, back, entry_of(mesh.markers, i)});
                  });
        for (const auto& [id, name] : mesh.region_names)
            draft.legend.regions[id].name = io::to_utf8(name);
        for (const auto& [id, name] : mesh.marker_names)
            draft.legend.markers[id].name = io::to_utf8(name);
        draft.unit = io::parse_unit(mesh.unit);
        draft.length_powers = length_powers;
        return Model(std::make_shared<State>(project_of(draft.finish())));
    });
}

Model Model::join(const std::vector<Model>& parts) {
    if (parts.size() == 1) return parts[0];
    return guarded({}, [&](Progress&) {
        if (parts.empty()) throw UsageError("no input was given");
        std::vector<io::NamedScene> scenes;
        for (const Model& part : parts) {
            const std::vector<std::string>& files = part.state_->project.inputs;
            scenes.push_back(
                {files.empty() ? fmt::format("part_{}", scenes.size() + 1) : stem_of(files[0]),
                 part.state_->scene()});
            // What was extracted from a source stands for it from now on.
            if (scenes.back().scene.extracted) scenes.back().scene.sources.clear();
        }
        return Model(std::make_shared<State>(project_of(io::merge(scenes))));
    });
}

std::map<std::string, int> Model::length_powers() const {
    return state_->scene().length_powers();
}

MeshArrays Model::arrays() const {
    return guarded({}, [&](Progress&) {
        const Scene& scene = state_->scene();
        TetList list = cells_of(scene);
        MeshArrays arrays;
        std::ranges::transform(list.points, std::back_inserter(arrays.points), coordinates);
        arrays.tetrahedra = std::move(list.tets);
        arrays.regions = std::move(list.regions);
        arrays.triangles = std::move(list.triangles);
        arrays.markers = std::move(list.markers);
        arrays.tetrahedron_edge_nodes = std::move(list.tet_edge_nodes);
        arrays.triangle_edge_nodes = std::move(list.triangle_edge_nodes);
        for (const auto& [id, region] : scene.legend.regions)
            arrays.region_names[id] = scene.legend.region_name(id);
        for (const auto& [id, marker] : scene.legend.markers)
            arrays.marker_names[id] = scene.legend.marker_name(id);
        arrays.unit = scene.unit;
        return arrays;
    });
}

MeshData Model::data() const {
    return guarded({}, [&](Progress&) {
        const Scene& scene = state_->scene();
        const select::Part part = state_->part();
        MeshData data;
        select::with_mesh(scene, part, [&](const auto& mesh) {
            std::vector<Vertex> vertices;
            for (const Vertex v : mesh.template all<1>()) vertices.push_back(v);
            TetList list = cells_of(scene);
            for (const auto& [a, b, c] : list.triangles)
                data.sides.push_back(
                    sides_of(scene, mesh, Corners{vertices[a], vertices[b], vertices[c]}));
            data.parents = std::move(list.parents);
            for (const Field& field : select::fields_of(scene, part))
                data.fields[field.name] = flatten(field, mesh);
        });
        return data;
    });
}

}  // namespace tomomesh
