#include "tomomesh/edit/guard/trial.hpp"

#include "tomomesh/edit/guard/rules.hpp"
#include "tomomesh/geometry/closest_pair.hpp"
#include "tomomesh/geometry/search/crossings.hpp"

namespace tomomesh::edit {

Guard::Trial::Proposals& Guard::Trial::scratch() {
    thread_local Proposals proposals;
    return proposals;
}

Guard::Trial::Trial(const Guard& guard, SurfaceEdit::Kind kind, const std::array<Vertex, 2>& ends,
                    const Vec3& to)
    : guard_(guard), surface_(guard.surface_), edit_{kind, ends, to}, proposals_(scratch()) {
    constexpr std::size_t usual_triangles = 8;  // a star has six on average
    guard.progress_.check();
    proposals_.after.clear();
    proposals_.before.clear();
    edit_.replaced.reserve(usual_triangles);
    edit_.fresh.reserve(usual_triangles);
}

bool Guard::Trial::is_replaced(std::uint32_t triangle) const {
    return std::ranges::count(edit_.replaced, triangle, &Triangle::index) != 0;
}

void Guard::Trial::propose(Triangle source, Vertex old_corner, Vertex corner, const Vec3& at) {
    constexpr std::uint32_t new_vertex = ~0U;
    const Facet before = guard_.facet(source.index());
    Facet after = before;
    Corners corners = surface_.corners(source);
    const auto k =
        static_cast<std::size_t>(std::ranges::find(corners, old_corner) - corners.begin());
    corners[k] = corner;
    after.ids[k] = corner ? corner.index() : new_vertex;
    after.points[k] = at;
    proposals_.after.push_back(after);
    proposals_.before.push_back(before.points);
    edit_.fresh.push_back({source, corners});
    edit_.reach.add(bounds(after.points));
    edit_.reach.add(before.points[k]);
}

SurfaceEdit Guard::Trial::judge() && {
    for (const Vertex end : edit_.ends) edit_.reach.add(surface_.position(end));
    edit_.verdict = judge_shapes();
    if (edit_) edit_.verdict = judge_contacts();
    if (edit_) edit_.verdict = judge_clearance();
    if (edit_) edit_.verdict = reassign_samples();
    return std::move(edit_);
}

Verdict Guard::Trial::judge_shapes() const {
    for (const Triangle t : edit_.replaced) {
        if (guard_.is_held(t)) return {Refusal::constraint, centroid(surface_.points(t))};
    }
    for (std::size_t i = 0; i < proposals_.after.size(); ++i) {
        if (degenerates(proposals_.after[i].points, proposals_.before[i]))
            return {Refusal::fold, centroid(proposals_.before[i])};
    }
    return {};
}

bool Guard::Trial::sweeps_over_corner(const Facet& other) const {
    const std::uint32_t piece = guard_.scales_.piece_of[other.ids[0]];
    if (guard_.is_watched_[piece] == 0 || piece == guard_.piece(edit_.ends[0])) return false;
    for (std::size_t i = 0; i < proposals_.after.size(); ++i) {
        if (sweeps_over(proposals_.after[i], proposals_.before[i], other.points[0])) return true;
    }
    return false;
}

Verdict Guard::Trial::judge_contacts() const {
    const std::size_t count = proposals_.after.size();
    proposals_.prisms.assign(proposals_.after);
    double sharpest = -1;
    const auto meet = [&](std::size_t first_few, const Facet& other,
                          const TrianglePoints& other_before) -> Verdict {
        for (const std::size_t i : proposals_.prisms.close_to(other, first_few)) {
            const Facet& own = proposals_.after[i];
            if (triangles_cross(own.ids, own.points, other.ids, other.points) ||
                swings_through(own, proposals_.before[i], other, other_before))
                return {Refusal::crossing, crossing_point(own.points, other.points)};
            sharpest = std::max(sharpest, sharpness(own, other));
        }
        return {};
    };
    for (std::size_t i = 1; i < count; ++i) {
        if (const Verdict verdict = meet(i, proposals_.after[i], proposals_.before[i]); !verdict)
            return verdict;
    }
    // The nearby triangles are all fetched before any is tested, so that their cache misses
    // overlap.
    proposals_.near.clear();
    guard_.tree_.any(edit_.reach, [&](std::uint32_t t) {
        if (!is_replaced(t)) proposals_.near.push_back(guard_.facet(t));
        return false;
    });
    for (const Facet& other : proposals_.near) {
        if (sweeps_over_corner(other)) return {Refusal::crossing, other.points[0]};
        if (const Verdict verdict = meet(count, other, other.points); !verdict) return verdict;
    }
    if (sharpest <= fold_cosine) return {};
    return is_new_fold(sharpest, sharpest_wedge_before())
               ? Verdict{Refusal::fold, edit_.reach.centre()}
               : Verdict{};
}

/// Refuses an edit that brings two cells too close. Where the gap is already too narrow, an edit is
/// allowed as long as it does not narrow the gap further.
Verdict Guard::Trial::judge_clearance() const {
    if (!guard_.clearance_) return {};
    for (std::size_t i = 0; i < proposals_.after.size(); ++i) {
        const TrianglePoints& own = proposals_.after[i].points;
        const Wall& wall = surface_.wall(edit_.fresh[i].source);
        const auto is_too_near = [&](std::uint32_t t) {
            const TrianglePoints other = guard_.facet(t).points;
            const double width = distance_within(own, other, guard_.least_gap());
            return width < guard_.least_gap() &&
                   std::ranges::all_of(
                       edit_.replaced,
                       [&](Triangle old) {
                           return surface_.wall(old) != wall ||
                                  width < distance_within(surface_.points(old), other,
                                                          guard_.least_gap());
                       });
        };
        if (guard_.any_in_clearance(bounds(own), wall, is_too_near))
            return {Refusal::tolerance, centroid(own)};
    }
    return {};
}

double Guard::Trial::sharpest_wedge_before() const {
    double sharpest = -1;
    for (const Triangle t : edit_.replaced) {
        const Facet own = guard_.facet(t.index());
        for (const Edge e : surface_.faces(t)) {
            for (const Triangle u : surface_.cofaces(e)) {
                if (u != t) sharpest = std::max(sharpest, sharpness(own, guard_.facet(u.index())));
            }
        }
    }
    return sharpest;
}

Verdict Guard::Trial::reassign_samples() {
    const auto count = static_cast<std::uint32_t>(proposals_.after.size());
    Verdict verdict;
    std::uint32_t last = 0;  // neighbouring samples tend to share their owner
    for (const Triangle t : edit_.replaced) {
        const Wall& wall = surface_.wall(t);
        const auto own = std::ranges::find(edit_.fresh, t, &SurfaceEdit::NewTriangle::source);
        if (own != edit_.fresh.end()) last = static_cast<std::uint32_t>(own - edit_.fresh.begin());
        const bool lost = guard_.samples_.any_of(
            t, [&](HausdorffSamples::Id id, const HausdorffSamples::Sample& sample) {
                const Vec3& point = sample.point;
                const double allowed = guard_.squared_reach(sample);
                double best = allowed;
                bool owned = false;
                for (std::uint32_t step = 0, i = last;
                     step < count && best >= close_sample_share * close_sample_share * allowed;
                     ++step, ++i) {
                    if (i == count) i = 0;
                    const double away = squared_distance(point, proposals_.after[i].points);
                    if (away > best || surface_.wall(edit_.fresh[i].source) != wall) continue;
                    std::tie(best, last, owned) = std::tuple{away, i, true};
                }
                Triangle staying;
                if (!owned) {
                    staying = guard_.find_owner(sample, t,
                                                [&](std::uint32_t i) { return !is_replaced(i); });
                    if (!staying) verdict = {Refusal::tolerance, point};
                }
                edit_.reassignments.push_back({id, staying, last});
                return !verdict;
            });
        if (lost) break;
    }
    return verdict;
}

}  // namespace tomomesh::edit
