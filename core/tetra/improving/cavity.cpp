#include "tomomesh/tetra/improving/cavity.hpp"

namespace tomomesh::tetra {
namespace {

/// A cavity scores the quality on its worst face, plus this weight times the quality on its worst
/// face that is not a wall. The second term matters when the worst face is a wall: growing cannot
/// mend that face, but moving the vertex can.
constexpr double open_face_weight = 0.5;

}  // namespace

Cavity::Cavity(const Workspace& work, TetId first, const Vec3& p, double enough, double max_volume)
    : work_(work), apex_(p), max_volume_(max_volume) {
    double best = -Box::infinity;
    TetId next = first;
    while (next != none && tet_count_ < most_tets) {
        if (!add(next)) break;  // the cavity would enclose a sheet
        double worst = Box::infinity;
        for (const Side& side : std::span(sides_).first(side_count_)) {
            if (side.closed_at == never) worst = std::min(worst, side.quality);
        }
        const Side* open = worst_open_side();
        const double merit =
            open == nullptr ? worst : worst + open_face_weight * std::min(open->quality, enough);
        if (merit > best) std::tie(best, size_) = std::pair{merit, tet_count_};
        next = open == nullptr || open->quality > enough ? none : open->next;
    }
}

const Cavity::Side* Cavity::worst_open_side() {
    for (;;) {
        Side* worst = nullptr;
        for (Side& side : std::span(sides_).first(side_count_)) {
            if (side.closed_at == never && side.next != none &&
                (worst == nullptr || side.quality < worst->quality))
                worst = &side;
        }
        if (worst == nullptr || beyond(*worst) != none) return worst;
    }
}

bool Cavity::add(TetId t) {
    const TetStars& mesh = work_.mesh();
    const TetIndices& c = mesh.corners(t);
    std::array<Side*, 4> shared{};
    for (Side& side : std::span(sides_).first(side_count_)) {
        const auto& [u, v, w] = side.base;
        if (side.closed_at != never || !has_corner(c, u) || !has_corner(c, v) || !has_corner(c, w))
            continue;
        if (beyond(side) == none) return false;
        // The three shared corners cancel, which leaves the corner opposite this side.
        const VertexId fourth = c[0] ^ c[1] ^ c[2] ^ c[3] ^ u ^ v ^ w;
        shared[static_cast<std::size_t>(std::ranges::find(c, fourth) - c.begin())] = &side;
    }
    tets_[tet_count_++] = t;
    for (std::uint8_t k = 0; k < 4; ++k) {
        if (shared[k] != nullptr) {
            shared[k]->closed_at = tet_count_;
            continue;
        }
        const TriangleIndices base = base_under(c, c[k]);
        const double quality = tet_quality(mesh.position(base[0]), mesh.position(base[1]),
                                           mesh.position(base[2]), apex_, max_volume_);
        sides_[side_count_++] = {base, t, not_looked_up, quality, k, tet_count_, never};
    }
    return true;
}

}  // namespace tomomesh::tetra
