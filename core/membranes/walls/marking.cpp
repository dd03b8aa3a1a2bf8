#include "tomomesh/membranes/walls/marking.hpp"

#include "tomomesh/model/adjacency.hpp"

namespace tomomesh::membranes {
namespace {

/// The first key with the greatest value. Precondition: the tally is not empty.
template <class Key, class Value>
Key most_common(const std::map<Key, Value>& tally) {
    return std::ranges::max_element(tally, {}, [](const auto& row) { return row.second; })->first;
}

RegionId membrane_at(const TrianglePoints& triangle, const MidSurface& mid, const Polytope& box) {
    const Vec3 centre = centroid(triangle);
    // A narrow strip between a rim and the box would force small angles, so it counts as seen.
    const double strip = std::max(0.0, box.excess(centre) + smoothing_reach + 0.5);
    const auto near = mid.index.nearest(centre, sample_reach + strip);
    if (!near) return outside;
    const MidSample& sample = mid.samples[*near];
    const Vec3 away = centre - sample.position;
    const bool is_on = dot(away, sample.outward) <= strip &&
                       std::abs(dot(away, sample.normal)) < sample_reach &&
                       std::abs(dot(unit_normal(triangle), sample.normal)) > 0.5;
    return is_on ? sample.label : outside;
}

/// Each triangle's membrane, or `outside` if it is not seen.
class SeenLabels {
public:
    SeenLabels(const Surface& walls, const MidSurface& mid, const Polytope& box)
        : walls_(walls), labels_(walls.size<3>()), facets_(labels_.size()) {
        parallel_for(labels_.size(), [&](std::size_t i) {
            const Triangle t = walls.at_index<3>(i);
            if (walls.wall(t).marker == unmarked)
                labels_[i] = membrane_at(walls.points(t), mid, box);
            facets_[i] = {centroid(walls.points(t)), area(walls.points(t))};
            std::ranges::transform(walls.faces(t), facets_[i].beside.begin(),
                                   [&](Edge e) { return across(t, e); });
        });
    }

    RegionId operator[](Triangle t) const { return labels_[t.index()]; }

    /// The triangle across an edge, if it is of the same wall.
    Triangle across(Triangle t, Edge e) const {
        const auto [a, b] = two_triangles(walls_, e);
        return !a || walls_.wall(a) != walls_.wall(b) ? Triangle{} : (a == t ? b : a);
    }

    std::vector<std::uint32_t> number_pieces(std::uint32_t& count) const {
        return tomomesh::number_pieces(walls_, count, [&](Edge e) {
            const Triangle t = walls_.cofaces(e).front();
            const Triangle other = across(t, e);
            return other && (*this)[other] == (*this)[t];
        });
    }

    /// Smooths the borders of the labels with a majority filter, since the mesh would otherwise
    /// have to follow each wiggle. A fourth pass would move next to nothing.
    void smooth_borders() {
        for (int pass = 0; pass < 3; ++pass) {
            std::vector<RegionId> next = labels_;
            parallel_for(next.size(), [&](std::size_t i) {
                const Triangle t = walls_.at_index<3>(i);
                if (!others_beside(t).empty()) next[i] = majority_in_disc(t);
            });
            labels_ = std::move(next);
        }
    }

    /// Gives each small piece to a larger one beside it.
    void absorb_small_pieces() {
        std::uint32_t count = 0;
        const std::vector<std::uint32_t> pieces = number_pieces(count);
        std::vector<double> areas(count);
        for (const Triangle t : walls_.all<3>()) areas[pieces[t.index()]] += area(walls_.points(t));
        std::map<std::uint32_t, std::pair<double, RegionId>> targets;
        for (const Triangle t : walls_.all<3>()) {
            const std::uint32_t piece = pieces[t.index()];
            if (areas[piece] > speck_area) continue;
            auto& target = targets.try_emplace(piece, areas[piece], (*this)[t]).first->second;
            for (const Triangle other : others_beside(t))
                target = std::max(target, {areas[pieces[other.index()]], (*this)[other]});
        }
        for (std::size_t i = 0; i < labels_.size(); ++i) {
            if (const auto target = targets.find(pieces[i]); target != targets.end())
                labels_[i] = target->second.second;
        }
    }

    /// Relabels each triangle that has two sides on a border, since straightening the border would
    /// flatten the triangle.
    void clip_ears() {
        std::vector<Triangle> queue;
        for (const Triangle t : walls_.all<3>()) queue.push_back(t);
        while (!queue.empty()) {
            const Triangle t = queue.back();
            queue.pop_back();
            const std::vector<Triangle> others = others_beside(t);
            if (others.size() < 2 || (*this)[others[0]] != (*this)[others[1]]) continue;
            labels_[t.index()] = (*this)[others[0]];
            std::ranges::copy(others_beside(t), std::back_inserter(queue));
        }
    }

private:
    struct Facet {
        Vec3 centre{};
        double area = 0;
        std::array<Triangle, 3> beside{};  // where the same wall goes on
    };

    std::vector<Triangle> others_beside(Triangle t) const {
        std::vector<Triangle> others;
        for (const Triangle other : facets_[t.index()].beside) {
            if (other && (*this)[other] != (*this)[t]) others.push_back(other);
        }
        return others;
    }

    RegionId majority_in_disc(Triangle start) const {
        const Vec3& centre = facets_[start.index()].centre;
        std::map<RegionId, double> areas;
        std::vector<Triangle> disc{start};
        for (std::size_t next = 0; next < disc.size(); ++next) {
            const Facet& facet = facets_[disc[next].index()];
            areas[(*this)[disc[next]]] += facet.area;
            for (const Triangle other : facet.beside) {
                // In a breadth-first search, a triangle that is met again was added lately, so the
                // list is searched from its end.
                if (other &&
                    squared_norm(facets_[other.index()].centre - centre) <
                        smoothing_reach * smoothing_reach &&
                    std::find(disc.rbegin(), disc.rend(), other) == disc.rend())
                    disc.push_back(other);
            }
        }
        return most_common(areas);
    }

    const Surface& walls_;
    std::vector<RegionId> labels_;
    std::vector<Facet> facets_;
};

/// How an inferred piece of wall lies relative to the nearest membrane and to the beam, measured on
/// a sample of its triangles.
struct InferredPiece {
    int triangles = 0;
    int probes = 0;
    double alignment = 0;
    int facing_beam = 0;
    bool reaches_top_or_bottom = false;  // of the box, which has cut the rest of an end off
    std::map<RegionId, int> membranes{};

    void add(const TrianglePoints& points, const MidSurface& mid, const Polytope& box,
             const Vec3& beam) {
        if (triangles++ % triangles_per_probe != 0) return;
        const MidSample& rim = mid.samples[*mid.index.nearest(centroid(points), Box::infinity)];
        ++probes;
        alignment += std::abs(dot(unit_normal(points), rim.normal));
        // A wall whose normal is within 45 degrees of the beam was lost to the missing wedge.
        const auto faces_beam = [&](const Vec3& normal) {
            return std::abs(dot(normal, beam)) > std::cos(radians(45));
        };
        if (faces_beam(unit_normal(points))) ++facing_beam;
        for (const HalfSpace& side : box.sides)
            reaches_top_or_bottom =
                reaches_top_or_bottom || (faces_beam(side.normal) && side.excess(points[0]) > 0);
        ++membranes[rim.label];
    }

    Provenance provenance() const {
        const bool bridge = alignment > parallel_cosine * probes && facing_beam < probes / 3.0 &&
                            !reaches_top_or_bottom;
        return {bridge ? Provenance::bridge : Provenance::end, most_common(membranes)};
    }
};

}  // namespace

void MarkedWalls::mark(Wall& wall, const Provenance& provenance) {
    if (provenance.kind == Provenance::other) return;
    wall.marker =
        static_cast<MarkerId>(std::ranges::find(provenances, provenance) - provenances.begin());
    if (wall.marker == std::ssize(provenances)) provenances.push_back(provenance);
}

std::vector<Provenance> find_provenance(const Surface& walls, const MidSurface& mid,
                                        const Polytope& box, const Vec3& beam,
                                        const std::function<bool(const Wall&)>& bounds_solid) {
    SeenLabels seen(walls, mid, box);
    seen.smooth_borders();
    seen.absorb_small_pieces();
    seen.clip_ears();

    std::uint32_t count = 0;
    const std::vector<std::uint32_t> pieces = seen.number_pieces(count);
    std::vector<InferredPiece> inferred(count);
    for (const Triangle t : walls.all<3>()) {
        if (seen[t] == outside && walls.wall(t).marker == unmarked && !bounds_solid(walls.wall(t)))
            inferred[pieces[t.index()]].add(walls.points(t), mid, box, beam);
    }
    std::vector<Provenance> result(walls.size<3>());
    for (const Triangle t : walls.all<3>()) {
        const InferredPiece& piece = inferred[pieces[t.index()]];
        if (piece.probes > 0) result[t.index()] = piece.provenance();
        if (seen[t] != outside) result[t.index()] = {Provenance::seen, seen[t]};
    }
    return result;
}

}  // namespace tomomesh::membranes
