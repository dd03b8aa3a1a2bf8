#pragma once

#include "tomomesh/model/surface.hpp"
#include "tomomesh/tetra/filling/shell.hpp"

namespace tomomesh::tetra {

/// Finds a shell's triangle by its corners in any order.
class TriangleFinder {
public:
    explicit TriangleFinder(const Shell& shell);

    struct Match {
        std::uint32_t triangle;
        bool is_wound_alike;
    };
    std::optional<Match> find(const TriangleIndices& face) const;

private:
    /// For each triangle: its two higher corners and its number. The entries are grouped by the
    /// lowest corner, and `starts_` gives the start of each group.
    std::vector<std::array<std::uint32_t, 3>> entries_;
    std::vector<std::uint32_t> starts_;
    const Shell& shell_;
};

/// A tetrahedralization round one block's open triangles, in which each tetrahedron that meets the
/// block's box knows its region. Beyond the box, the shell may have gaps, and nothing is known.
struct Triangulation {
    static constexpr std::uint32_t no_cell = ~0U;
    static constexpr RegionId unknown = -1;

    struct Cell {
        TetIndices corners{};
        std::array<std::uint32_t, 4> neighbours{};  // opposite each corner
        RegionId region = unknown;                  // `outside` where there is nothing to fill
        std::uint8_t walls = 0;  // a bit for each face that is a triangle of the shell
        bool is_fresh = true;    // refinement has yet to look at it
        bool is_dead = false;

        bool is_wall(std::size_t k) const { return (walls >> k & 1) != 0; }
        TriangleIndices face(std::size_t k) const {
            const auto& [a, b, c] = outward_faces[k];
            return {corners[a], corners[b], corners[c]};
        }
    };

    std::vector<Vec3> points;
    std::vector<double> sizes;  // by point: the local edge length, or infinity if unknown
    std::vector<Cell> cells;

    template <std::size_t N>
    std::array<Vec3, N> points_of(const std::array<std::uint32_t, N>& corners) const {
        std::array<Vec3, N> result;
        for (std::size_t k = 0; k < N; ++k) result[k] = points[corners[k]];
        return result;
    }
};

/// Gives TetGen's tetrahedra their regions, by flooding from the shell's triangles. For each
/// triangle, `open_sides` gives the region to fill on either side, or `outside` if there is none.
/// Precondition: the shell holds every triangle that bounds unfilled space within the box.
/// @throws FillingFailed if a triangle is missing, or a region leaks into another.
Triangulation label_filling(const Shell& shell, const TriangleFinder& finder,
                            const std::vector<Wall>& open_sides, Filling filling, const Box& box);

}  // namespace tomomesh::tetra
