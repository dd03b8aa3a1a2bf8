#include "tomomesh/membranes/mid_surface.hpp"

#include "tomomesh/geometry/crossings.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/voxels/labels.hpp"
#include "tomomesh/voxels/net.hpp"

namespace tomomesh {
namespace {

/// Two faces of one membrane are parallel to within 30 degrees; round a rim they are not.
constexpr double parallel_cosine = 0.87;

/// Two touching membranes are twice as thick as one. What is thicker still is a ray along a sheet.
constexpr double most_thicknesses = 2.5;

/// A patch's normals keep within 35 degrees of its first, so that it cannot reach round a rim.
constexpr double patch_cosine = 0.82;

/// A patch reaches this far: enough to outvote noise, and less than a membrane overhangs another.
constexpr double patch_radius = 24;

/// A point of the boundary lies on the rim of the mid-surface if it is this near to its plane.
constexpr double rim_height = 0.75;

constexpr std::uint32_t none = MidSurface::no_patch;

struct RayHit {
    std::uint32_t triangle = none;
    double distance = 0;
};

/// The first triangle within reach whose front (1) or back (-1) the ray meets.
RayHit cast(const MidSurface& mid, const Vec3& start, const Vec3& direction, double reach,
            double side) {
    constexpr double slack = 1e-6;  // so that no ray slips between two triangles
    RayHit first{none, reach};
    mid.face_tree.cast(start, direction, first.distance, [&](std::uint32_t t) {
        const TrianglePoints points = mid.faces.points_of(t);
        if (side * dot(area_normal(points), direction) >= 0) return;
        const auto hit = hit_plane(start, direction, points);
        if (hit && hit->margin > -slack && hit->along > slack && hit->along < first.distance)
            first = {t, hit->along};
    });
    return first;
}

class Sampler {
public:
    Sampler(const LabelVolume& membranes, MidSurface& mid)
        : membranes_(membranes), mid_(mid), boundary_(build_surface(mid.faces)) {
        const std::size_t count = mid.faces.points.size();
        normals_.resize(count);
        samples_.resize(count);
        across_.resize(count, none);
        patches_.resize(count, none);
        parallel_for(count, [&](std::size_t v) { normals_[v] = vertex_normal(boundary_, at(v)); });
    }

    void pair_faces(const Progress& progress) {
        const double reach = most_thicknesses * mid_.thickness + 1;
        parallel_for(samples_.size(), [&](std::size_t v) {
            progress.check();
            const Vec3& start = mid_.faces.points[v];
            const RayHit hit = cast(mid_, start, -normals_[v], reach, -1);
            if (hit.triangle == none) return;
            const Vec3 end = start - hit.distance * normals_[v];
            const std::uint32_t other = std::ranges::min(
                mid_.faces.triangles[hit.triangle], {},
                [&](std::uint32_t w) { return squared_norm(mid_.faces.points[w] - end); });
            if (-dot(normals_[v], normals_[other]) < parallel_cosine) return;
            across_[v] = other;
            samples_[v] = {.position = midpoint(start, end),
                           .normal = normalized(normals_[v] - normals_[other]),
                           .label = label_near(midpoint(start, end))};
        });
        for (std::size_t v = 0; v < across_.size(); ++v) {
            if (samples_[v].label == outside) across_[v] = none;
        }
    }

    void grow_patches() {
        std::vector<std::size_t> queue;
        for (std::size_t first = 0; first < patches_.size(); ++first) {
            if (across_[first] == none || patches_[first] != none) continue;
            patches_[first] = mid_.patches;
            queue.assign(1, first);
            for (std::size_t next = 0; next < queue.size(); ++next) {
                for (const Vertex neighbour : boundary_.cover_vertices(at(queue[next]))) {
                    const std::size_t w = neighbour.index();
                    if (across_[w] == none || patches_[w] != none ||
                        dot(normals_[w], normals_[first]) < patch_cosine ||
                        distance(mid_.faces.points[w], mid_.faces.points[first]) > patch_radius)
                        continue;
                    patches_[w] = mid_.patches;
                    queue.push_back(w);
                }
            }
            ++mid_.patches;
        }
    }

    /// Each triangle gives a third of its area to each corner, and joins the patches at them.
    void measure() {
        std::map<IndexPair, double> borders;
        for (std::size_t t = 0; t < mid_.faces.size(); ++t) {
            const TriangleIndices& corners = mid_.faces.triangles[t];
            const double third = area(mid_.faces.points_of(t)) / 3;
            for (std::size_t i = 0; i < 3; ++i) {
                samples_[corners[i]].area += third;
                const auto [a, b] =
                    std::minmax(patches_[corners[i]], patches_[corners[(i + 1) % 3]]);
                // A line crosses two sides of each triangle, and advances by half a side.
                if (a != b && b != none) borders[{a, b}] += std::sqrt(third) / 2;
            }
            mid_.face_patches.push_back(patches_[corners[0]]);
        }
        for (const auto& [pair, length] : borders)
            mid_.borders.push_back({pair.first, pair.second, length});
    }

    /// The paired points stop short of a rim. This carries each one's plane on to the boundary.
    void collect() {
        std::vector<std::pair<std::size_t, std::size_t>> queue;  // a vertex, and a paired one near
        std::vector<char> reached(samples_.size());
        for (std::size_t v = 0; v < samples_.size(); ++v) {
            if (across_[v] == none || patches_[across_[v]] == none) continue;
            samples_[v].patch = patches_[v];
            samples_[v].opposite = patches_[across_[v]];
            mid_.samples.push_back(samples_[v]);
            queue.emplace_back(v, v);
            reached[v] = 1;
        }
        const double reach = 1.5 * mid_.thickness + 2;  // over the curve of a rim
        for (std::size_t next = 0; next < queue.size(); ++next) {
            const auto [v, paired] = queue[next];
            if (v != paired) add_rim(v, samples_[paired]);
            for (const Vertex neighbour : boundary_.cover_vertices(at(v))) {
                const std::size_t w = neighbour.index();
                if (reached[w] != 0 ||
                    distance(mid_.faces.points[w], samples_[paired].position) > reach)
                    continue;
                reached[w] = 1;
                queue.emplace_back(w, paired);
            }
        }
    }

private:
    Vertex at(std::size_t v) const { return boundary_.at_index<1>(v); }

    /// A smoothed membrane of one voxel may pass just beside its voxels.
    RegionId label_near(const Vec3& p) const {
        if (const RegionId label = membranes_.at(nearest_voxel(p)); label != outside) return label;
        return std::ranges::max(membranes_.cell(nearest_voxel(p + Vec3{0.5, 0.5, 0.5})).labels);
    }

    void add_rim(std::size_t v, Sample sample) {
        const double height = dot(mid_.faces.points[v] - sample.position, sample.normal);
        const Vec3 outward = normals_[v] - dot(normals_[v], sample.normal) * sample.normal;
        if (std::abs(height) > rim_height || norm(outward) < 0.5) return;
        sample.position = mid_.faces.points[v] - height * sample.normal;
        sample.outward = normalized(outward);
        sample.area = 0;
        // Smoothing has drawn the rim back from where the voxels end.
        constexpr double step = 0.125;
        for (int n = 0; n * step < Net::loose_reach + rim_height; ++n) {
            const Vec3 ahead = sample.position + step * sample.outward;
            const auto is_within = [&](double side) {
                return membranes_.at(nearest_voxel(ahead + side * sample.normal)) != outside;
            };
            if (!is_within(0) && !is_within(0.5) && !is_within(-0.5)) break;
            sample.position = ahead;
        }
        mid_.samples.push_back(sample);
    }

    const LabelVolume& membranes_;
    MidSurface& mid_;
    Surface boundary_;  // vertex v is point v of the faces
    std::vector<Vec3> normals_;
    std::vector<Sample> samples_;
    std::vector<std::uint32_t> across_;
    std::vector<std::uint32_t> patches_;
};

}  // namespace

std::uint32_t MidSurface::patch_seen(const Vec3& start, const Vec3& direction) const {
    const RayHit hit = cast(*this, start, direction, Box::infinity, 1);
    return hit.triangle == none ? no_patch : face_patches[hit.triangle];
}

MidSurface find_mid_surface(const LabelVolume& membranes, double thickness, Progress& progress) {
    MidSurface mid;
    mid.thickness = thickness;
    LabelVolume mask = membranes;
    mask.relabel([](RegionId) { return 1; });
    // A cavity no wider than the membrane is thick is a fault in it.
    const auto least_cavity = static_cast<std::size_t>(std::pow(thickness + 1, 3));
    mid.faces =
        extract_labels(std::move(mask), {}, {.min_island = least_cavity}, progress).triangles;
    mid.face_tree = index_triangles(mid.faces.points, mid.faces.triangles);

    Sampler sampler(membranes, mid);
    sampler.pair_faces(progress);
    sampler.grow_patches();
    sampler.measure();
    sampler.collect();
    std::vector<Vec3> positions;
    positions.reserve(mid.samples.size());
    for (const Sample& sample : mid.samples) positions.push_back(sample.position);
    mid.index = PointIndex(std::move(positions));
    return mid;
}

}  // namespace tomomesh
