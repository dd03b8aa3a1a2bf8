#include "tomomesh/geometry/exact/arrangement.hpp"

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include <map>
#include <optional>

#include "tomomesh/geometry/exact/radial_order.hpp"

namespace tomomesh {
namespace {

using Epeck = CGAL::Exact_predicates_exact_constructions_kernel;
using ExactPoint = Epeck::Point_3;
using ExactCorners = std::array<ExactPoint, 3>;
using CutTriangulation = CGAL::Constrained_Delaunay_triangulation_2<
    Epeck,
    CGAL::Triangulation_data_structure_2<
        CGAL::Triangulation_vertex_base_with_info_2<std::optional<std::uint32_t>, Epeck>,
        CGAL::Constrained_triangulation_face_base_2<Epeck>>,
    CGAL::Exact_intersections_tag>;

using Cut = std::array<ExactPoint, 2>;  // a segment, or twice the same point

/// Returns the intersection as a T, or null if it has another type. CGAL 6 returns a std::variant,
/// and CGAL 5 a boost::variant.
template <class T>
const T* get_alternative(const auto& intersection) {
#if CGAL_VERSION_MAJOR >= 6
    return std::get_if<T>(&intersection);
#else
    return boost::get<T>(&intersection);
#endif
}

void add_side_cuts(const ExactCorners& a, const ExactCorners& b, std::vector<Cut>& cuts) {
    const Epeck::Triangle_3 target(b[0], b[1], b[2]);
    for (std::size_t i = 0; i < 3; ++i) {
        const auto found = CGAL::intersection(target, Epeck::Segment_3(a[i], a[(i + 1) % 3]));
        if (!found) continue;
        if (const auto* point = get_alternative<ExactPoint>(*found)) {
            cuts.push_back({*point, *point});
        } else if (const auto* segment = get_alternative<Epeck::Segment_3>(*found)) {
            cuts.push_back({segment->source(), segment->target()});
        }
    }
}

/// The segment in which two triangles meet or, within one plane, the outline of their overlap.
std::vector<Cut> intersect_triangles(const ExactCorners& a, const ExactCorners& b) {
    std::vector<Cut> cuts;
    add_side_cuts(a, b, cuts);
    add_side_cuts(b, a, cuts);
    if (cuts.empty() || std::ranges::all_of(b, [&](const ExactPoint& p) {
            return CGAL::coplanar(a[0], a[1], a[2], p);
        })) {
        return cuts;
    }
    Cut whole{cuts[0][0], cuts[0][0]};
    for (const Cut& cut : cuts) {
        for (const ExactPoint& p : cut) {
            if (p < whole[0]) whole[0] = p;
            if (whole[1] < p) whole[1] = p;
        }
    }
    return {whole};
}

/// Drops the coordinate along which a triangle's normal is largest. The choice is exact, so
/// triangles in one plane agree on it, and are cut alike where they overlap.
class Projection {
public:
    explicit Projection(const ExactCorners& c)
        : origin_(c[0]), normal_(CGAL::cross_product(c[1] - c[0], c[2] - c[0])) {
        for (int axis = 1; axis < 3; ++axis) {
            if (CGAL::abs(normal_[axis]) > CGAL::abs(normal_[w_])) w_ = axis;
        }
        u_ = (w_ + 1) % 3;
        v_ = (w_ + 2) % 3;
    }

    bool mirrors() const { return normal_[w_] < 0; }
    Epeck::Point_2 project(const ExactPoint& p) const { return {p[u_], p[v_]}; }

    ExactPoint lift(const Epeck::Point_2& p) const {
        const Epeck::FT height = origin_[w_] - (normal_[u_] * (p.x() - origin_[u_]) +
                                                normal_[v_] * (p.y() - origin_[v_])) /
                                                   normal_[w_];
        if (w_ == 0) return {height, p.x(), p.y()};
        return w_ == 1 ? ExactPoint(p.y(), height, p.x()) : ExactPoint(p.x(), p.y(), height);
    }

private:
    ExactPoint origin_;
    Epeck::Vector_3 normal_;
    int u_ = 0;
    int v_ = 0;
    int w_ = 0;
};

}  // namespace

/// Numbers the points by their exact positions.
class Arrangement::Exact {
public:
    explicit Exact(std::vector<Vec3>& rounded) : rounded_(rounded) {}

    ExactPoint at(std::uint32_t id) const {
        const auto found = points_.find(id);
        return found != points_.end() ? found->second
                                      : ExactPoint(rounded_[id].x, rounded_[id].y, rounded_[id].z);
    }

    ExactCorners at(const TriangleIndices& t) const { return {at(t[0]), at(t[1]), at(t[2])}; }

    void add_corners(const TriangleIndices& t) {
        for (const std::uint32_t id : t)
            ids_.emplace(points_.try_emplace(id, at(id)).first->second, id);
    }

    std::uint32_t number(const ExactPoint& p) {
        const auto [place, is_new] =
            ids_.try_emplace(p, static_cast<std::uint32_t>(rounded_.size()));
        if (is_new) {
            const auto& value = p.exact();
            rounded_.push_back({CGAL::to_double(value.x()), CGAL::to_double(value.y()),
                                CGAL::to_double(value.z())});
            points_.emplace(place->second, p);
        }
        return place->second;
    }

    std::vector<TriangleIndices> cut(const TriangleIndices& t, const std::vector<IndexPair>& cuts) {
        const Projection projection(at(t));
        CutTriangulation plane;
        std::map<std::uint32_t, CutTriangulation::Vertex_handle> handles;
        std::vector<std::uint32_t> ids(t.begin(), t.end());
        for (const auto& [a, b] : cuts) ids.insert(ids.end(), {a, b});
        for (const std::uint32_t id : ids) {
            auto& handle = handles[id];
            if (handle != CutTriangulation::Vertex_handle()) continue;
            handle = plane.insert(projection.project(at(id)));
            handle->info() = id;
        }
        for (const auto& [a, b] : cuts) {
            if (a != b) plane.insert_constraint(handles[a], handles[b]);
        }
        for (const auto vertex : plane.finite_vertex_handles()) {
            if (!vertex->info()) vertex->info() = number(projection.lift(vertex->point()));
        }
        std::vector<TriangleIndices> pieces;
        for (const auto face : plane.finite_face_handles()) {
            TriangleIndices piece{*face->vertex(0)->info(), *face->vertex(1)->info(),
                                  *face->vertex(2)->info()};
            if (projection.mirrors()) std::swap(piece[1], piece[2]);
            std::ranges::rotate(piece, std::ranges::min_element(piece));
            pieces.push_back(piece);
        }
        std::ranges::sort(pieces);
        return pieces;
    }

private:
    std::vector<Vec3>& rounded_;
    std::map<std::uint32_t, ExactPoint> points_;
    std::map<ExactPoint, std::uint32_t> ids_;
};

Arrangement::Arrangement(std::vector<Vec3> points, const std::vector<TriangleIndices>& triangles,
                         const std::vector<IndexPair>& pairs, const Progress& progress)
    : points_(std::move(points)), exact_(std::make_unique<Exact>(points_)) {
    for (const auto& [a, b] : pairs) {
        exact_->add_corners(triangles[a]);
        exact_->add_corners(triangles[b]);
    }
    std::map<std::uint32_t, std::vector<IndexPair>> cuts;
    for (const auto& [a, b] : pairs) {
        progress.check();
        for (const Cut& cut :
             intersect_triangles(exact_->at(triangles[a]), exact_->at(triangles[b]))) {
            const IndexPair ends{exact_->number(cut[0]), exact_->number(cut[1])};
            cuts[a].push_back(ends);
            cuts[b].push_back(ends);
        }
    }
    auto next = cuts.begin();
    for (std::uint32_t i = 0; i < triangles.size(); ++i) {
        if (next != cuts.end() && next->first == i) {
            progress.check();
            for (const TriangleIndices& piece : exact_->cut(triangles[i], next++->second))
                pieces_.push_back(piece);
        } else {
            pieces_.push_back(triangles[i]);
        }
        sources_.resize(pieces_.size(), i);
    }
}

Arrangement::~Arrangement() = default;

bool Arrangement::turns_before(const std::array<std::uint32_t, 5>& points) const {
    const auto at = [&](std::size_t i) { return exact_->at(points[i]); };
    return exact_turns_before(at(0), at(1), at(2), at(3), at(4));
}

}  // namespace tomomesh
