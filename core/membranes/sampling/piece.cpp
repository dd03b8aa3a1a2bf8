#include "tomomesh/membranes/sampling/piece.hpp"

#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/geometry/search/crossings.hpp"
#include "tomomesh/membranes/sampling/contraction.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/voxels/labels.hpp"

namespace tomomesh::membranes {
namespace {

/// The longest way across a membrane, in thicknesses. Two touching membranes are twice as thick as
/// one; a longer ray runs along a sheet and not across it.
constexpr double most_thicknesses = 2.5;

/// The radius of a patch, in voxels. It is large enough to outvote noise, and smaller than the
/// length by which one membrane overhangs another.
constexpr double patch_radius = 24;

/// No triangle, vertex or patch.
constexpr std::uint32_t not_found = ~0U;

class PieceSampler {
public:
    PieceSampler(const voxels::LabelVolume& piece, double thickness, TriangleList faces)
        : piece_(piece),
          thickness_(thickness),
          faces_(std::move(faces)),
          boundary_(build_surface(faces_)),
          normals_(faces_.points.size()),
          samples_(normals_.size()),
          across_(normals_.size(), not_found),
          patches_(normals_.size(), not_found),
          nearest_paired_(normals_.size(), not_found),
          is_past_rim_(normals_.size()) {
        parallel_for(normals_.size(),
                     [&](std::size_t v) { normals_[v] = vertex_normal(boundary_, at(v)); });
    }

    void pair_faces(const Progress& progress) {
        const BoxTree tree = index_triangles(faces_.points, faces_.triangles);
        parallel_for(samples_.size(), [&](std::size_t v) {
            progress.check();
            const Vec3& start = faces_.points[v];
            const auto [triangle, depth] = face_across(tree, v);
            if (triangle == not_found) return;
            const Vec3 end = start - depth * normals_[v];
            const std::uint32_t other = std::ranges::min(
                faces_.triangles[triangle], {},
                [&](std::uint32_t w) { return squared_norm(faces_.points[w] - end); });
            if (-dot(normals_[v], normals_[other]) < parallel_cosine) return;
            const Vec3 middle = midpoint(start, end);
            const MidSample sample{.position = middle,
                                   .normal = normalized(normals_[v] - normals_[other]),
                                   .label = label_near(middle)};
            if (sample.label == outside || !is_in_plate(sample, depth)) return;
            across_[v] = other;
            samples_[v] = sample;
        });
    }

    /// Cuts the faces into patches, which are so small and flat that none reaches round a rim.
    void grow_patches() {
        std::vector<std::size_t> queue;
        for (std::size_t first = 0; first < patches_.size(); ++first) {
            if (across_[first] == not_found || patches_[first] != not_found) continue;
            patches_[first] = patch_count_;
            queue.assign(1, first);
            for (std::size_t next = 0; next < queue.size(); ++next) {
                for (const Vertex neighbour : boundary_.cover_vertices(at(queue[next]))) {
                    const std::size_t w = neighbour.index();
                    if (across_[w] == not_found || patches_[w] != not_found ||
                        dot(normals_[w], normals_[first]) < parallel_cosine ||
                        distance(faces_.points[w], faces_.points[first]) > patch_radius)
                        continue;
                    patches_[w] = patch_count_;
                    queue.push_back(w);
                }
            }
            ++patch_count_;
        }
    }

    /// Rims, creases and junctions have no face across from them. Each of their vertices finds
    /// the nearest paired vertex along the boundary.
    void reach_unpaired() {
        std::vector<std::uint32_t> queue;
        for (std::uint32_t v = 0; v < samples_.size(); ++v) {
            if (across_[v] != not_found && patches_[across_[v]] != not_found)
                queue.push_back(nearest_paired_[v] = v);
        }
        for (std::size_t next = 0; next < queue.size(); ++next) {
            for (const Vertex neighbour : boundary_.cover_vertices(at(queue[next]))) {
                const std::uint32_t w = neighbour.index();
                if (nearest_paired_[w] != not_found) continue;
                nearest_paired_[w] = nearest_paired_[queue[next]];
                is_past_rim_[w] =
                    is_past_rim_[queue[next]] || has_turned_round_rim(w, nearest_paired_[w]);
                queue.push_back(w);
            }
        }
    }

    /// Clusters the patches into sides. Patches attract each other where they meet, unless a rim
    /// lies between them, and repel each other across the membrane. Both weights are areas. The
    /// attraction is the area of a strip along the common border, one patch radius wide. The
    /// repulsion is the area that lies back to back.
    std::vector<std::uint32_t> find_sides() {
        EdgeContraction sides(patch_count_);
        for (std::size_t t = 0; t < faces_.size(); ++t) {
            const TriangleIndices& corners = faces_.triangles[t];
            const double third = area(faces_.points_of(t)) / 3;
            for (std::size_t i = 0; i < 3; ++i) {
                samples_[corners[i]].area += third;
                const std::uint32_t v = nearest_paired_[corners[i]];
                const std::uint32_t w = nearest_paired_[corners[(i + 1) % 3]];
                if (v != not_found && !is_past_rim_[corners[i]] &&
                    !is_past_rim_[corners[(i + 1) % 3]] && !are_faces_in_contact(v, w))
                    sides.link(patches_[v], patches_[w], patch_radius * std::sqrt(third) / 4);
            }
        }
        for (std::size_t v = 0; v < samples_.size(); ++v) {
            if (nearest_paired_[v] == v)
                sides.link(patches_[v], patches_[across_[v]], -2 * samples_[v].area);
        }
        std::uint32_t count = 0;
        return sides.contract(count);
    }

    std::vector<MidSample> collect_samples(const std::vector<std::uint32_t>& side_of_patch) const {
        std::vector<MidSample> found;
        for (std::size_t v = 0; v < samples_.size(); ++v) {
            const std::uint32_t paired = nearest_paired_[v];
            if (paired == not_found) continue;
            MidSample sample = samples_[paired];
            sample.front = side_of_patch[patches_[paired]];
            sample.back = side_of_patch[patches_[across_[paired]]];
            if (paired == v || move_to_rim(v, sample)) found.push_back(sample);
        }
        return found;
    }

private:
    Vertex at(std::size_t v) const { return boundary_.at_index<1>(v); }

    /// The first triangle whose back is met on the way into the membrane, and how far that is.
    std::pair<std::uint32_t, double> face_across(const BoxTree& tree, std::size_t v) const {
        const double slack = 1e-6;  // for rounding, so that no ray slips between two triangles
        std::uint32_t first = not_found;
        double depth = most_thicknesses * thickness_ + 1;
        tree.cast(faces_.points[v], -normals_[v], depth, [&](std::uint32_t t) {
            const TrianglePoints points = faces_.points_of(t);
            if (dot(area_normal(points), normals_[v]) >= 0) return;
            const auto hit = hit_plane(faces_.points[v], -normals_[v], points);
            if (!hit || hit->margin < -slack || hit->along < slack || hit->along >= depth) return;
            first = t;
            depth = hit->along;
        });
        return {first, depth};
    }

    /// From either face to the middle of a rim, the boundary turns away by a quarter turn. To the
    /// middle of a sharp ridge, it turns by half as much.
    bool has_turned_round_rim(std::size_t v, std::size_t paired) const {
        return dot(faces_.points[v] - faces_.points[paired], normals_[paired]) < 0 &&
               angle_between(normals_[v], normals_[paired]) > radians(67.5);
    }

    /// Whether two paired vertices lie on different membranes that face each other. Where such
    /// membranes touch, or a speck joins them, the boundary leads from one to the other, but they
    /// share no side.
    bool are_faces_in_contact(std::size_t v, std::size_t w) const {
        return samples_[v].label != samples_[w].label && dot(normals_[v], normals_[w]) < 0;
    }

    /// A smoothed membrane of one voxel may pass just beside its voxels.
    RegionId label_near(const Vec3& p) const {
        if (const RegionId label = piece_.at(voxels::nearest_voxel(p)); label != outside)
            return label;
        return std::ranges::max(piece_.cell(voxels::nearest_voxel(p + Vec3{0.5, 0.5, 0.5})).labels);
    }

    /// Whether a sample lies in a plate of membrane, and not in a strand between two holes, whose
    /// faces point every way. From a point in a strand, the membrane goes on in two of eight
    /// directions; from a point at the rim of a plate, in about five.
    bool is_in_plate(const MidSample& sample, double thickness) const {
        const Vec3 u = (thickness + 1) * perpendicular(sample.normal);
        const Vec3 v = cross(sample.normal, u);
        int within = 0;
        for (int i = 0; i < 8 && within < 4; ++i) {
            const double turn = std::numbers::pi * i / 4;
            if (is_within(sample.position + std::cos(turn) * u + std::sin(turn) * v, sample.normal))
                ++within;
        }
        return within == 4;
    }

    /// Whether a point is in a membrane, or within half a voxel of one along the normal.
    bool is_within(const Vec3& p, const Vec3& normal) const {
        return std::ranges::any_of(std::array{0.0, 0.5, -0.5}, [&](double height) {
            return piece_.at(voxels::nearest_voxel(p + height * normal)) != outside;
        });
    }

    /// The paired points stop short of a rim. If a vertex lies where the plane of its sample
    /// leaves the membrane, this moves the sample there.
    bool move_to_rim(std::size_t v, MidSample& sample) const {
        const Vec3 chord = faces_.points[v] - sample.position;
        const double height = dot(chord, sample.normal);
        const double cosine = dot(normals_[v], sample.normal);
        if (std::abs(height) > 0.75 || std::abs(cosine) > parallel_cosine ||
            norm(chord) > most_thicknesses * thickness_ + 1)
            return false;
        sample.position = faces_.points[v] - height * sample.normal;
        sample.outward = normalized(normals_[v] - cosine * sample.normal);
        sample.area = 0;
        // Smoothing has drawn the rim back, by up to a voxel and a half, from where the voxels end.
        for (int eighths = 0; eighths < 12; ++eighths) {
            const Vec3 ahead = sample.position + sample.outward / 8;
            if (!is_within(ahead, sample.normal)) break;
            sample.position = ahead;
        }
        return true;
    }

    const voxels::LabelVolume& piece_;
    double thickness_;
    TriangleList faces_;
    Surface boundary_;  // vertex v is point v of the faces
    std::vector<Vec3> normals_;
    std::vector<MidSample> samples_;
    std::vector<std::uint32_t> across_;
    std::vector<std::uint32_t> patches_;
    std::vector<std::uint32_t> nearest_paired_;
    std::vector<bool> is_past_rim_;  // a rim lies on the way from the nearest paired vertex
    std::uint32_t patch_count_ = 0;
};

}  // namespace

std::vector<MidSample> sample_piece(const voxels::LabelVolume& piece, double thickness,
                                    Progress& progress) {
    // A cavity that is no wider than the membrane is thick is a fault of the segmentation, and is
    // filled.
    const auto least_cavity = static_cast<std::size_t>(std::pow(thickness + 1, 3));
    TriangleList faces =
        voxels::extract_labels(voxels::mask_of(piece), {}, {.min_island = least_cavity}, progress)
            .triangles;
    PieceSampler sampler(piece, thickness, std::move(faces));
    sampler.pair_faces(progress);
    sampler.grow_patches();
    sampler.reach_unpaired();
    return sampler.collect_samples(sampler.find_sides());
}

}  // namespace tomomesh::membranes
