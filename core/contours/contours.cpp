#include "tomomesh/contours/contours.hpp"

#include <fmt/core.h>

#include "tomomesh/contours/contour_sheets.hpp"
#include "tomomesh/contours/contour_solids.hpp"
#include "tomomesh/contours/jitter.hpp"
#include "tomomesh/model/primitives.hpp"

namespace tomomesh::contours {
namespace {

/// A contour lies in one section if its heights differ by no more than this, in sections.
constexpr double most_height_range = 0.5;

/// Heights are rounded to this many steps a section, so that rounding errors make no new sections.
constexpr double height_steps = 16;

/// A scattered point's sphere is subdivided this often: a model may have thousands of them.
constexpr int sphere_subdivisions = 2;

/// Cycles the coordinates so that `axis` becomes z.
Vec3 to_stack_frame(const Vec3& p, std::size_t axis) {
    return {p[(axis + 1) % 3], p[(axis + 2) % 3], p[axis]};
}

/// The height of a contour that keeps within one section at right angles to the axis.
std::optional<double> section_of(const Contour& contour, std::size_t axis) {
    if (contour.points.size() < 2) return {};
    const auto [low, high] =
        std::ranges::minmax(contour.points, {}, [&](const Vec3& p) { return p[axis]; });
    if (high[axis] - low[axis] > most_height_range) return {};
    return std::round((low[axis] + high[axis]) * (height_steps / 2)) / height_steps;
}

/// The axis along which the sections are stacked. It is usually z, but y in a tomogram that was not
/// rotated.
std::size_t stacking_axis(const ContourModel& model) {
    std::array<std::size_t, 3> flat{0, 0, 1};  // two votes for each contour; z wins a tie
    for (const ContourObject& object : model.objects) {
        for (const Contour& contour : object.contours) {
            for (std::size_t axis = 0; axis < 3; ++axis)
                flat[axis] += section_of(contour, axis) ? 2 : 0;
        }
    }
    return static_cast<std::size_t>(std::ranges::max_element(flat) - flat.begin());
}

/// Sorts the objects' parts by the way in which they become triangles.
class ObjectMesher {
public:
    ObjectMesher(const ContourModel& model, const ContourOptions& options)
        : model_(model), options_(options), axis_(stacking_axis(model)) {}

    void add(const ContourObject& object, RegionId id) {
        const bool rebuild = options_.from_contours && object.kind == ContourKind::closed &&
                             !object.contours.empty();
        if (!object.mesh_triangles.empty() && !rebuild) {
            add_mesh(object, id);
        } else if (object.kind == ContourKind::scattered) {
            add_spheres(object, id);
        } else {
            add_contours(object, id);
        }
    }

    voxels::Extraction finish(Progress& progress) {
        result_.sound = result_.triangles.size() == 0;
        if (!solids_.empty()) add_solids(progress);
        for (const Wall& wall : result_.triangles.walls) {
            const ContourObject& object = model_.objects[static_cast<std::size_t>(wall.back - 1)];
            if (!result_.regions.contains(wall.back))
                result_.regions[wall.back] = {.name = object.name, .colour = object.colour};
        }
        for (const auto& [id, stack] : solids_) {
            const ContourObject& object = model_.objects[static_cast<std::size_t>(id - 1)];
            if (painted_.contains(id)) {
                result_.regions[id] = {.name = object.name, .colour = object.colour};
            } else {
                leave_out(object, stack.size(),
                          "sections, whose contours are finer than the resolution or covered by "
                          "another object");
            }
        }
        return std::move(result_);
    }

private:
    void leave_out(const ContourObject& object, std::size_t count, const char* what) {
        if (count == 0) return;
        result_.findings.push_back({"contours_left_out",
                                    fmt::format("{}: left out {} {}", object.name, count, what),
                                    count});
    }

    void add_mesh(const ContourObject& object, RegionId id) {
        TriangleList mesh{object.mesh_points,
                          object.mesh_triangles,
                          {object.mesh_triangles.size(), Wall{outside, id}}};
        for (Vec3& p : mesh.points) p = model_.position(p);
        result_.triangles.append(mesh);
    }

    void add_spheres(const ContourObject& object, RegionId id) {
        static const TriangleList ball = make_ball({}, 1, sphere_subdivisions);
        std::size_t sizeless = 0;
        for (const Contour& contour : object.contours) {
            for (std::size_t i = 0; i < contour.points.size(); ++i) {
                const bool own = !contour.radii.empty() && contour.radii[i] >= 0;
                const double radius = (own ? contour.radii[i] : object.radius) * model_.spacing.x;
                if (radius <= 0) {
                    ++sizeless;
                    continue;
                }
                TriangleList sphere{ball.points, ball.triangles, {ball.size(), Wall{outside, id}}};
                for (Vec3& p : sphere.points) p = model_.position(contour.points[i]) + radius * p;
                result_.triangles.append(sphere);
            }
        }
        leave_out(object, sizeless, "points that have no size");
    }

    void add_contours(const ContourObject& object, RegionId id) {
        ContourStack lines;
        std::size_t unusable = 0;
        for (const Contour& contour : object.contours) {
            if (contour.points.empty()) continue;
            const auto section = section_of(contour, axis_);
            const double z = section.value_or(0) * model_.spacing[axis_];
            Polygon polygon;
            for (const Vec3& point : contour.points) {
                Vec3 p = to_stack_frame(model_.position(point), axis_);
                p.z = z;
                if (polygon.empty() || p != polygon.back()) polygon.push_back(p);
            }
            const bool open = contour.open || object.kind == ContourKind::open;
            if (!section || (open ? polygon.size() < 2 : area(polygon) == 0)) {
                ++unusable;
            } else {
                (open ? lines : solids_[id])[z].push_back(std::move(polygon));
            }
        }
        leave_out(object, unusable,
                  "contours that have too few points or do not lie in one section");
        TriangleList sheets;
        leave_out(object, add_sheets(std::move(lines), {outside, id}, sheets),
                  "open contours that have no partner on a neighbouring section");
        add_from_stack_frame(std::move(sheets));
    }

    void add_solids(Progress& progress) {
        const Vec3 spacing = to_stack_frame(model_.spacing, axis_);
        const double resolution =
            options_.resolution > 0 ? options_.resolution : choose_resolution(solids_, spacing);
        for (auto& [id, stack] : solids_) {
            const double moved = options_.labels.smoothing > 0 ? remove_jitter(stack, progress) : 0;
            if (moved < resolution / 2) continue;
            const std::string& name = model_.objects[static_cast<std::size_t>(id - 1)].name;
            result_.findings.push_back({"jitter_smoothed",
                                        fmt::format("{}: moved its contours by {:.3g} on average, "
                                                    "to smooth the jitter between sections",
                                                    name, moved),
                                        1,
                                        {},
                                        moved});
        }
        voxels::Extraction solids =
            extract_solids(solids_, spacing.z, resolution, options_.labels, progress);
        // Between two sections, a wall's position is known only to half the distance between them.
        if (options_.labels.smoothing > 0) {
            result_.voxel = {to_model_frame({resolution, 0, 0}), to_model_frame({0, resolution, 0}),
                             to_model_frame({0, 0, std::max(resolution, spacing.z / 2)})};
        }
        painted_ = std::move(solids.regions);
        add_from_stack_frame(std::move(solids.triangles));
        result_.findings.push_back(
            {"contours_sampled",
             fmt::format("closed contours were sampled at a resolution of {:.4g}", resolution)});
        for (Finding& finding : solids.findings) {
            if (finding.position) finding.position = to_model_frame(*finding.position);
            result_.findings.push_back(std::move(finding));
        }
    }

    Vec3 to_model_frame(const Vec3& p) const { return to_stack_frame(p, (4 - axis_) % 3); }

    void add_from_stack_frame(TriangleList list) {
        for (Vec3& p : list.points) p = to_model_frame(p);
        result_.triangles.append(list);
    }

    const ContourModel& model_;
    const ContourOptions& options_;
    std::size_t axis_;
    ContourStacks solids_;
    std::map<RegionId, Region> painted_;
    voxels::Extraction result_;
};

}  // namespace

voxels::Extraction extract_contours(const ContourModel& model, const ContourOptions& options,
                                    Progress& progress) {
    ObjectMesher mesher(model, options);
    RegionId id = 0;
    for (const ContourObject& object : model.objects) {
        progress.check();
        mesher.add(object, ++id);
    }
    return mesher.finish(progress);
}

}  // namespace tomomesh::contours
