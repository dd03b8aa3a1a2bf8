#include "tomomesh/membranes/walls/fitting.hpp"

#include <numeric>

#include "tomomesh/geometry/search/trial_moves.hpp"
#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::membranes {
namespace {

/// This many passes take the steps of the voxels out of a border.
constexpr int laplacian_passes = 8;

/// A triangle must not become a sliver with an angle under 6 degrees.
constexpr double least_angle_sine = 0.1;

enum class VertexRole : std::uint8_t { fixed, inferred, seen, border };

VertexRole role_of(const Surface& walls, const MarkedWalls& marked, Vertex v) {
    int borders = 0;
    for (const Edge e : walls.cofaces(v)) {
        int triangles = 0;
        for (const Triangle t : walls.cofaces(e)) {
            if (++triangles > 2 || walls.wall(t).marker < unmarked) return VertexRole::fixed;
        }
        if (is_curve(walls, e)) ++borders;
    }
    if (borders > 0) return borders == 2 ? VertexRole::border : VertexRole::fixed;
    const Provenance::Kind kind = marked.provenance(walls.wall(any_triangle(walls, v))).kind;
    return kind == Provenance::other
               ? VertexRole::fixed
               : (kind == Provenance::seen ? VertexRole::seen : VertexRole::inferred);
}

Vec3 laplacian_step(const Surface& walls, Vertex v, VertexRole role,
                    const std::vector<Vec3>& points, const Vec3& normal) {
    Vec3 sum;
    double count = 0;
    for (const Edge e : walls.cofaces(v)) {
        if (role == VertexRole::border && !is_curve(walls, e)) continue;
        sum += points[other_end(walls, e, v).index()];
        ++count;
    }
    Vec3 step = (sum / count - points[v.index()]) / 2;
    step -= dot(step, normal) * normal;
    return points[v.index()] + step;
}

/// Measuring each sample's height along the mean of two normals is exact on a sphere.
Vec3 project_to_mid_surface(const Vec3& p, const Vec3& normal, const MidSurface& mid) {
    double sum = 0;
    double total = 0;
    mid.index.for_each_near(p, smoothing_reach, [&](std::uint32_t i) {
        const MidSample& sample = mid.samples[i];
        const double cosine = dot(sample.normal, normal);
        const Vec3 mean = normalized(normal + std::copysign(1.0, cosine) * sample.normal);
        const double height = dot(sample.position - p, mean);
        if (std::abs(cosine) < parallel_cosine || std::abs(height) > sample_reach) return;
        const double weight =
            1 - squared_norm(sample.position - p) / (smoothing_reach * smoothing_reach);
        sum += weight * height;
        total += weight;
    });
    return p + sum / std::max(total, 1.0) * normal;
}

/// The triangles whose boxes meet any of these boxes.
std::vector<std::size_t> triangles_in_boxes(const TriangleList& list,
                                            const std::vector<Box>& boxes) {
    const BoxTree tree(boxes);
    return parallel_collect<std::size_t>(list.size(), [&](std::size_t t, auto& found) {
        if (tree.any(bounds(list.points_of(t)), [](auto) { return true; })) found.push_back(t);
    });
}

/// Puts back the corners of crossing, folded or degenerate triangles until no such triangle is
/// left. The work ends because `before` has no such triangle.
void revert_defects(const TriangleList& before, TriangleList& after, Progress& progress) {
    std::vector<std::size_t> suspects(after.size());
    std::iota(suspects.begin(), suspects.end(), 0);
    const auto facet = [&](std::uint32_t i) {
        return Facet{after.triangles[suspects[i]], after.points_of(suspects[i])};
    };
    const auto undo = [&](const std::vector<std::uint32_t>& crossing, const BoxTree&) {
        std::vector<Box> undone;
        const auto put_back = [&](std::size_t t) {
            for (const std::uint32_t v : after.triangles[t]) {
                if (after.points[v] == before.points[v]) continue;
                undone.push_back({after.points[v], after.points[v]});
                undone.back().add(after.points[v] = before.points[v]);
            }
        };
        for (const std::uint32_t i : crossing) put_back(suspects[i]);
        for (const std::size_t t : suspects) {
            const TrianglePoints was = before.points_of(t);
            const TrianglePoints is = after.points_of(t);
            if (dot(unit_normal(was), unit_normal(is)) < 0.5 ||
                min_angle_sine(is) < std::min(least_angle_sine, min_angle_sine(was)))
                put_back(t);
        }
        if (undone.empty()) return false;
        std::vector<Box> changed;
        for (const std::size_t t : triangles_in_boxes(after, undone))
            changed.push_back(bounds(after.points_of(t)));
        suspects = triangles_in_boxes(after, changed);
        return true;
    };
    undo_offenders({.begin_round = [&] { return suspects.size(); }, .facet = facet, .undo = undo},
                   progress);
}

}  // namespace

void fit_walls(MarkedWalls& marked, const MidSurface& mid, Progress& progress) {
    const TriangleList before = marked.list;
    const Surface walls = build_surface(before);
    TriangleList& after = marked.list;
    const std::size_t count = before.points.size();
    std::vector<VertexRole> roles(count);
    std::vector<Vec3> normals(count);
    parallel_for(count, [&](std::size_t i) {
        roles[i] = role_of(walls, marked, walls.at_index<1>(i));
        normals[i] = vertex_normal(walls, walls.at_index<1>(i));
    });
    for (int pass = 0; pass < laplacian_passes; ++pass) {
        progress.update(static_cast<double>(pass) / laplacian_passes);
        const std::vector<Vec3> points = after.points;
        parallel_for(count, [&](std::size_t i) {
            if (roles[i] != VertexRole::fixed)
                after.points[i] =
                    laplacian_step(walls, walls.at_index<1>(i), roles[i], points, normals[i]);
        });
    }
    parallel_for(count, [&](std::size_t i) {
        if (roles[i] == VertexRole::seen)
            after.points[i] = project_to_mid_surface(after.points[i], normals[i], mid);
    });
    revert_defects(before, after, progress);
}

}  // namespace tomomesh::membranes
