// Offsetting as a flow: each vertex steps along its normal, and slivers are removed between steps.

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/measure/wall_index.hpp"
#include "tomomesh/model/adjacency.hpp"
#include "tomomesh/modelling/offset.hpp"
#include "tomomesh/modelling/tidy.hpp"

namespace tomomesh::modelling {
namespace {

/// The longest step, as a share of the local edge length. Slivers are removed at about 0.3, so a
/// crease cannot overtake the vertices beside it.
constexpr double longest_push = 0.2;

/// A vertex on a crease moves at most this many times the distance, which is the exact mitre for a
/// wedge of 40 degrees.
constexpr double longest_mitre = 3;

constexpr const char* itself = "itself";

/// The step of a vertex that moves each of the planes with these normals by 1, in the least squares
/// sense.
Vec3 mitre_of(const std::vector<Vec3>& normals) {
    constexpr double damping = 1e-6;  // picks the shortest step where the planes leave a choice
    std::array<Vec3, 3> rows{Vec3{damping, 0, 0}, Vec3{0, damping, 0}, Vec3{0, 0, damping}};
    Vec3 sum;
    for (const Vec3& n : normals) {
        for (std::size_t k = 0; k < 3; ++k) rows[k] += n[k] * n;
        sum += n;
    }
    const auto solve = [&](const Vec3& b) {
        return (b.x * cross(rows[1], rows[2]) + b.y * cross(rows[2], rows[0]) +
                b.z * cross(rows[0], rows[1])) /
               dot(rows[0], cross(rows[1], rows[2]));
    };
    // One step of iterative refinement removes the damping's error, so that flat faces stay flat.
    const Vec3 step = solve(sum + damping * solve(sum));
    return std::min(1.0, longest_mitre / norm(step)) * step;
}

class WallFlow {
public:
    WallFlow(edit::Guard& guard, const Legend& legend, const Outward& outward,
             const std::vector<double>& shares, const OffsetOptions& options)
        : guard_(guard),
          surface_(guard.surface()),
          legend_(legend),
          outward_(outward),
          options_(options),
          whole_(shares.size()),
          active_(shares.size()) {
        for (const Vertex v : surface_.all<1>()) {
            whole_[v.index()] = shares[v.index()] * std::abs(options.distance);
            if (whole_[v.index()] == 0) continue;
            // The vertices inside a cap do not move, but stay active so that they can be merged
            // away as the cap's rim advances.
            active_[v.index()] = 1;
            if (direction_at(v) == Vec3{}) whole_[v.index()] = 0;
        }
        left_ = whole_;
    }

    void run(Progress& progress) {
        constexpr int catch_up_steps = 8;  // for the vertices that were held back
        constexpr int most_steps = 400;    // by then a body has shrunk to nothing
        tidy(guard_, active_);
        double done = 0;
        for (int step = 0, extra = 0; step < most_steps && extra < catch_up_steps; ++step) {
            std::vector<Vertex> moving;
            std::vector<double> shares;
            for (const Vertex v : surface_.all<1>()) {
                if (left_[v.index()] <= 0) continue;
                moving.push_back(v);
                shares.push_back(longest_push * size_at(surface_, v) / whole_[v.index()]);
            }
            if (moving.empty()) break;
            // All vertices move by the same share of their whole distance, which keeps the wall
            // smooth. That share is the lower quartile of the safe shares, so the finer triangles
            // set it.
            const auto quartile = shares.begin() + std::ssize(shares) / 4;
            std::ranges::nth_element(shares, quartile);
            advance(moving, *quartile);
            tidy(guard_, active_);
            if (done >= 1) ++extra;
            done += *quartile;
            progress.update(std::min(done, 1.0));
        }
    }

    /// Reports the worst of the vertices that stayed too far from their goal. Every segmented wall
    /// has a few crevices that close or spikes that thin out, so those only give a finding. Meeting
    /// another wall, or lagging over a large area, throws InputError unless `options.stops` is set.
    std::vector<Finding> outcome() const {
        // A vertex may lag by `allowed_share` of the distance. If no obstacle stopped it, it may
        // also lag by `allowed_lag` edges, since a concave place that closes up holds its vertices
        // back.
        constexpr double allowed_lag = 0.5;
        constexpr double allowed_share = 0.05;
        constexpr double crevice_share = 0.1;  // of one wall's area may lag without an error
        Vertex worst;
        std::size_t count = 0;
        const auto meets_other = [&](Vertex v) {
            return obstacles_.contains(v) && obstacles_.at(v) != itself;
        };
        const auto rank = [&](Vertex v) {
            return std::tuple(meets_other(v), obstacles_.contains(v), left_[v.index()]);
        };
        // For each pair of regions, the lagging area minus `crevice_share` of the whole area.
        std::map<std::pair<RegionId, RegionId>, double> excess;
        for (const Vertex v : surface_.all<1>()) {
            if (whole_[v.index()] == 0) continue;
            const double allowed =
                std::max(allowed_share * std::abs(options_.distance),
                         obstacles_.contains(v) ? 0 : allowed_lag * size_at(surface_, v));
            const bool lags = left_[v.index()] > allowed;
            surface_.for_each_coface<3>(v, [&](Triangle t) {
                const Wall& wall = surface_.wall(t);
                if (outward_(wall) == 0) return;
                excess[std::minmax(wall.front, wall.back)] +=
                    ((lags ? 1 : 0) - crevice_share) * norm(area_normal(surface_.points(t)));
            });
            if (!lags) continue;
            ++count;
            if (!worst || rank(v) > rank(worst)) worst = v;
        }
        if (!worst) return {};
        const Vec3& place = surface_.position(worst);
        const std::string why = obstacles_.contains(worst)
                                    ? "run into " + obstacles_.at(worst)
                                    : std::string("fold, since it is too thin or too sharply bent");
        const bool is_slight =
            !meets_other(worst) &&
            std::ranges::none_of(excess, [](const auto& row) { return row.second > 0; });
        if (options_.stops || is_slight) {
            return {{"offset_stopped",
                     fmt::format("stopped {} vertices short, where the wall would {}", count, why),
                     count, place}};
        }
        throw InputError(fmt::format("the wall would {} at {}. Give a smaller distance, or "
                                     "--overlap stop to go as far as there is room.",
                                     why, to_string(place)),
                         place);
    }

private:
    /// Whether the vertex is on a crease, or on the border of a plane face.
    bool is_sharp(Vertex v) const {
        if (guard_.kind(v) == edit::VertexKind::patch) return false;
        bool sharp =
            std::ranges::any_of(surface_.cofaces(v), [&](Edge e) { return surface_[e].crease; });
        surface_.for_each_coface<3>(v, [&](Triangle t) {
            sharp = sharp || (surface_[t].flat && outward_(surface_.wall(t)) != 0);
        });
        return sharp;
    }

    /// The vertex's step when its walls move by 1. Zero if none of its walls is to move.
    Vec3 direction_at(Vertex v) const {
        constexpr double same_face_cosine = 0.82;  // 35 degrees, as for creases
        const bool sharp = is_sharp(v);
        std::vector<Vec3> faces;
        surface_.for_each_coface<3>(v, [&](Triangle t) {
            const int sign = outward_(surface_.wall(t));
            if (sign == 0) return;
            const TrianglePoints p = surface_.points(starting_at(surface_.corners(t), v));
            const Vec3 normal = (options_.distance < 0 ? -sign : sign) * unit_normal(p);
            const auto face = std::ranges::find_if(faces, [&](const Vec3& sum) {
                return !sharp || dot(normalized(sum), normal) > same_face_cosine;
            });
            (face != faces.end() ? *face : faces.emplace_back()) +=
                angle_between(p[1] - p[0], p[2] - p[0]) * normal;
        });
        for (Vec3& face : faces) face = normalized(face);
        if (faces.size() > 1) return mitre_of(faces);
        return faces.empty() ? Vec3{} : faces[0];
    }

    /// The part of a step that keeps the vertex in the planes of its caps.
    Vec3 within_caps(Vertex v, Vec3 step) const {
        constexpr double parallel_sine = 1e-3;  // below it, two caps lie in one plane
        if (guard_.kind(v) == edit::VertexKind::patch) return step;
        std::map<MarkerId, Vec3> caps;
        surface_.for_each_coface<3>(v, [&](Triangle t) {
            const Wall& wall = surface_.wall(t);
            if (!measure::is_artificial(legend_, wall.marker)) return;
            const Vec3 normal = area_normal(surface_.points(t));
            caps[wall.marker] += dot(caps[wall.marker], normal) < 0 ? -normal : normal;
        });
        std::vector<Vec3> barred;
        for (const auto& [marker, sum] : caps) {
            Vec3 normal = normalized(sum);
            for (const Vec3& other : barred) normal -= dot(normal, other) * other;
            if (norm(normal) < parallel_sine) continue;
            barred.push_back(normalized(normal));
            step -= dot(step, barred.back()) * barred.back();
        }
        return step;
    }

    /// The direction of each moving vertex. The normals of a segmented wall are noisy, so each is
    /// averaged with its neighbours'. Voxel steps then move along unchanged, instead of growing
    /// into folds.
    std::vector<Vec3> directions_of(const std::vector<Vertex>& moving) const {
        constexpr int smoothing_passes = 3;
        // A vertex that slides along a cap moves at most this many times as far as its wall, which
        // is exact for a wall that meets the cap at 30 degrees.
        constexpr double longest_slide = 2;
        std::vector<Vec3> directions(surface_.index_bound<1>());
        std::vector<char> sharp(directions.size());
        parallel_for(directions.size(), [&](std::size_t i) {
            const Vertex v = surface_.at_index<1>(i);
            if (!v || active_[i] == 0) return;
            directions[i] = direction_at(v);
            sharp[i] = static_cast<char>(is_sharp(v));
        });
        for (int pass = 0; pass < smoothing_passes; ++pass) {
            const std::vector<Vec3> old = directions;
            parallel_for(moving.size(), [&](std::size_t i) {
                const Vertex v = moving[i];
                if (sharp[v.index()] != 0) return;
                Vec3 sum = old[v.index()];
                for (const Vertex other : surface_.cover_vertices(v)) {
                    if (sharp[other.index()] == 0) sum += old[other.index()];
                }
                directions[v.index()] = normalized(sum);
            });
        }
        for (const Vertex v : moving) {
            Vec3& direction = directions[v.index()];
            const Vec3 sliding = within_caps(v, direction);
            if (sliding == direction || sliding == Vec3{}) {
                direction = sliding;
            } else {
                direction = std::min(longest_slide / norm(sliding),
                                     squared_norm(direction) / dot(sliding, direction)) *
                            sliding;
            }
        }
        return directions;
    }

    /// A wall that the step would come too close to, apart from the triangles round the vertex.
    Triangle obstacle_of(Vertex v, const Vec3& step) const {
        constexpr double clearance = 0.1;  // in edges; a narrower gap takes very many tetrahedra
        const Vec3& start = surface_.position(v);
        const Vec3 direction = normalized(step);
        const double gap = clearance * size_at(surface_, v);
        const double reach = 2 * norm(step) + gap;
        Triangle found;
        guard_.index().cast(start, direction, reach, [&](std::uint32_t i) {
            const Triangle t = surface_.at_index<3>(i);
            const auto hit = hit_plane(start, direction, surface_.points(t));
            if (!hit || hit->margin < 0 || hit->along <= 0) return;
            const Corners c = surface_.vertices(t);
            const bool approaches = left_[c[0].index()] > 0;
            if (hit->along <= (approaches ? reach : norm(step) + gap) &&
                std::ranges::none_of(c, [&](Vertex corner) {
                    return corner == v || surface_.find(std::array{v, corner});
                }))
                found = t;
        });
        return found;
    }

    void note_obstacle(Vertex v, Triangle obstacle) {
        const Wall& own = surface_.wall(any_triangle(surface_, v));
        const Wall& other = surface_.wall(obstacle);
        const auto is_new = [&](RegionId id) { return id != own.front && id != own.back; };
        const RegionId beyond = is_new(other.back) ? other.back : other.front;
        obstacles_[v] =
            !is_new(beyond)
                ? itself
                : "the wall of " + legend_.region_name(beyond != outside ? beyond : other.back);
    }

    /// Retries a move that the guard refused. If the move still fails, the vertex tries the mean of
    /// its neighbours, and failing that is merged into one of them.
    void rescue(Vertex v, const Vec3& direction, double length) {
        const edit::Verdict verdict = guard_.move(v, surface_.position(v) + length * direction);
        if (verdict) {
            left_[v.index()] -= length;
            return;
        }
        if (guard_.kind(v) == edit::VertexKind::patch) {
            Vec3 sum;
            double left = 0;
            double count = 0;
            for (const Vertex other : surface_.cover_vertices(v)) {
                sum += surface_.position(other);
                left += left_[other.index()];
                ++count;
            }
            const double gain = dot(sum / count - surface_.position(v), direction);
            if (gain > 0 && guard_.move(v, sum / count)) {
                left_[v.index()] = std::max(left / count, left_[v.index()] - gain);
                return;
            }
        }
        constexpr double rescue_deviation = 0.3;  // in edges
        constexpr double rescue_sine = 0.05;      // 3 degrees
        if (merge_into_neighbour(guard_, v, rescue_sine, rescue_deviation * size_at(surface_, v)) ||
            verdict.refusal != edit::Refusal::crossing)
            return;
        // Look for the obstacle near the crossing. A corner of another wall may block a triangle
        // without lying in the path of any vertex.
        const Wall& own = surface_.wall(any_triangle(surface_, v));
        guard_.index().any(
            Box{verdict.position, verdict.position}.padded(length), [&](std::uint32_t i) {
                const Triangle t = surface_.at_index<3>(i);
                const Wall& wall = surface_.wall(t);
                if (std::minmax(wall.front, wall.back) == std::minmax(own.front, own.back))
                    return false;
                note_obstacle(v, t);
                return true;
            });
    }

    /// Merges away a vertex of each triangle that the steps would squeeze flat, provided that the
    /// shape hardly changes. An advancing crease squeezes the triangles beside it in this way.
    void make_way(const std::function<Vec3(Vertex)>& step_of) {
        constexpr double least_area_share = 0.5;
        constexpr double least_sine = 0.01;  // accepts nearly any triangle that has an area
        constexpr double deviation = 0.03;   // in edges
        constexpr int most_passes = 4;
        for (int pass = 0; pass < most_passes; ++pass) {
            bool has_merged = false;
            for (std::size_t i = 0; i < surface_.index_bound<3>(); ++i) {
                const Triangle t = surface_.at_index<3>(i);
                if (!t) continue;
                Corners c = surface_.vertices(t);
                TrianglePoints p = surface_.points(c);
                const Vec3 before = area_normal(p);
                for (std::size_t k = 0; k < 3; ++k) p[k] += step_of(c[k]);
                if (dot(area_normal(p), before) >= least_area_share * squared_norm(before))
                    continue;
                std::ranges::sort(c, {}, [&](Vertex v) { return std::pair(guard_.kind(v), v); });
                has_merged |= std::ranges::any_of(c, [&](Vertex v) {
                    return active_[v.index()] != 0 &&
                           merge_into_neighbour(guard_, v, least_sine,
                                                deviation * size_at(surface_, v));
                });
            }
            if (!has_merged) break;
        }
    }

    void advance(std::vector<Vertex> moving, double share) {
        const std::vector<Vec3> directions = directions_of(moving);
        const auto length_of = [&](Vertex v) {
            return std::min(left_[v.index()], share * whole_[v.index()]);
        };
        make_way([&](Vertex v) { return length_of(v) * directions[v.index()]; });
        std::erase_if(moving, [&](Vertex v) { return !surface_.contains(v); });
        std::vector<Triangle> in_the_way(moving.size());
        parallel_for(moving.size(), [&](std::size_t i) {
            const Vec3 step = length_of(moving[i]) * directions[moving[i].index()];
            if (step != Vec3{}) in_the_way[i] = obstacle_of(moving[i], step);
        });
        obstacles_.clear();
        std::vector<edit::Move> moves;
        for (std::size_t i = 0; i < moving.size(); ++i) {
            const Vertex v = moving[i];
            if (in_the_way[i]) {
                note_obstacle(v, in_the_way[i]);
            } else {
                moves.push_back({v, surface_.position(v) + length_of(v) * directions[v.index()]});
            }
        }
        const std::vector<char> made = guard_.move_all(moves);
        for (std::size_t i = 0; i < moves.size(); ++i) {
            if (made[i] != 0) left_[moves[i].vertex.index()] -= length_of(moves[i].vertex);
        }
        for (std::size_t i = 0; i < moves.size(); ++i) {
            const Vertex v = moves[i].vertex;
            if (made[i] == 0) rescue(v, directions[v.index()], length_of(v));
        }
    }

    edit::Guard& guard_;
    const Surface& surface_;
    const Legend& legend_;
    const Outward& outward_;
    const OffsetOptions& options_;
    std::vector<double> whole_;  // by vertex: the whole distance that it is to move
    std::vector<double> left_;   // by vertex: the distance that remains
    std::vector<char> active_;
    std::map<Vertex, std::string> obstacles_;  // in the last step
};

}  // namespace

std::vector<Finding> push_walls(edit::Guard& guard, const Legend& legend, const Outward& outward,
                                const std::vector<double>& shares, const OffsetOptions& options,
                                Progress& progress) {
    WallFlow flow(guard, legend, outward, shares, options);
    flow.run(progress);
    return flow.outcome();
}

}  // namespace tomomesh::modelling
