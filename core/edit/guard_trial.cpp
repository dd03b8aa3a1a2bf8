// Judging a single edit before it is made.

#include "tomomesh/edit/guard_rules.hpp"
#include "tomomesh/geometry/crossings.hpp"

namespace tomomesh {

void Guard::begin_trial() {
    if (++trial_ % 1024 == 0) progress_.check();
    marks_.resize(surface_.index_bound<3>());
    replaced_.clear();
    proposals_.clear();
    transfers_.clear();
    made_.clear();
}

void Guard::replace(Triangle t) {
    marks_[t.index()] = trial_;
    replaced_.push_back(t);
}

void Guard::propose(Triangle source, Vertex old_corner, Vertex corner, const Vec3& at) {
    const Facet before = facet(source.index());
    Facet after = before;
    Corners corners = surface_.corners(source);
    const auto k =
        static_cast<std::size_t>(std::ranges::find(corners, old_corner) - corners.begin());
    corners[k] = corner;
    after.ids[k] = corner ? corner.index() : new_vertex;
    after.points[k] = at;
    proposals_.push_back({Prism(after), before.points, bounds(after.points), source, corners});
}

Verdict Guard::judge() {
    for (const Proposal& proposal : proposals_) {
        if (is_spoilt(proposal.shape.base().points, proposal.before)) {
            return {Refusal::fold, centroid(proposal.before)};
        }
    }
    if (const Verdict verdict = judge_contacts(); !verdict) return verdict;
    return transfer_anchors();
}

bool Guard::sweeps_over_corner(const Facet& other, Verdict& verdict) const {
    const std::uint32_t piece = small_pieces_[other.ids[0]];
    if (piece == 0) return false;
    for (const Proposal& proposal : proposals_) {
        const auto own = surface_.vertices(proposal.source);
        if (std::ranges::any_of(own, [&](Vertex v) { return small_pieces_[v.index()] == piece; }))
            return false;
    }
    if (std::ranges::none_of(proposals_, [&](const Proposal& p) {
            return sweeps_over(p.shape.base(), p.before, other.points[0]);
        }))
        return false;
    verdict = {Refusal::crossing, other.points[0]};
    return true;
}

Verdict Guard::judge_contacts() const {
    Verdict verdict;
    double sharpest = -1;
    const auto obstructs = [&](const Proposal& proposal, const Facet& other,
                               const TrianglePoints& other_before) {
        if (plainly_apart(proposal.shape, other)) return false;
        const Facet& own = proposal.shape.base();
        if (triangles_cross(own.ids, own.points, other.ids, other.points) ||
            swings_through(own, proposal.before, other, other_before)) {
            verdict = {Refusal::crossing, crossing_point(own.points, other.points)};
            return true;
        }
        sharpest = std::max(sharpest, wedge_cosine(own, other));
        return false;
    };
    Box reach;
    for (std::size_t i = 0; i < proposals_.size(); ++i) {
        reach.add(proposals_[i].box);
        for (std::size_t j = 0; j < i; ++j) {
            if (obstructs(proposals_[i], proposals_[j].shape.base(), proposals_[j].before))
                return verdict;
        }
    }
    for (const Proposal& proposal : proposals_) reach.add(bounds(proposal.before));
    const bool blocked = tree_.any(reach, [&](std::uint32_t t) {
        if (is_replaced(t)) return false;
        const Facet other = facet(t);
        if (sweeps_over_corner(other, verdict)) return true;
        const Box box = bounds(other.points);
        return std::ranges::any_of(proposals_, [&](const Proposal& proposal) {
            return proposal.box.overlaps(box) && obstructs(proposal, other, other.points);
        });
    });
    if (blocked || sharpest <= fold_cosine) return verdict;

    double sharpest_before = -1;
    for (const Triangle t : replaced_) {
        for (const Edge e : surface_.faces(t)) {
            for (const Triangle u : surface_.cofaces(e)) {
                if (u != t)
                    sharpest_before =
                        std::max(sharpest_before, wedge_cosine(facet(t.index()), facet(u.index())));
            }
        }
    }
    return is_new_fold(sharpest, sharpest_before) ? Verdict{Refusal::fold, reach.centre()}
                                                  : Verdict{};
}

Verdict Guard::transfer_anchors() {
    const double allowed = anchor_reach_ * anchor_reach_;
    Verdict verdict;
    std::size_t last = 0;  // neighbouring anchors tend to share their holder
    for (const Triangle t : replaced_) {
        const Wall& wall = surface_.wall(t);
        const auto own = std::ranges::find(proposals_, t, &Proposal::source);
        if (own != proposals_.end()) last = static_cast<std::size_t>(own - proposals_.begin());
        const bool lost = anchors_.any_of(t, [&](Anchors::Anchor anchor, const Vec3& point) {
            Transfer transfer{anchor, -1, {}};
            double best = allowed;
            for (std::size_t step = 0, i = last;
                 step < proposals_.size() && best >= snug * snug * allowed; ++step, ++i) {
                if (i == proposals_.size()) i = 0;
                const double away = squared_distance(point, proposals_[i].shape.base().points);
                if (away > best || surface_.wall(proposals_[i].source) != wall) continue;
                best = away;
                transfer.proposal = static_cast<int>(i);
            }
            if (transfer.proposal < 0) {
                transfer.triangle =
                    holder_for(point, wall, [&](std::uint32_t i) { return !is_replaced(i); });
                if (!transfer.triangle) verdict = {Refusal::tolerance, point};
            } else {
                last = static_cast<std::size_t>(transfer.proposal);
            }
            transfers_.push_back(transfer);
            return !verdict;
        });
        if (lost) break;
    }
    return verdict;
}

void Guard::commit(const std::vector<Triangle>& made) {
    thread_local std::vector<BoxTree::Place> places;
    places.clear();
    for (const Proposal& proposal : proposals_)
        places.push_back(tree_.place_of(proposal.source.index()));
    for (const Triangle t : replaced_) {
        tree_.erase(t.index());
        anchors_.release(t);
    }
    for (std::size_t i = 0; i < made.size(); ++i)
        tree_.insert(made[i].index(), proposals_[i].box, places[i]);
    for (const auto& [anchor, proposal, triangle] : transfers_) {
        anchors_.give(anchor, proposal < 0 ? triangle : made[static_cast<std::size_t>(proposal)]);
    }
}

}  // namespace tomomesh
