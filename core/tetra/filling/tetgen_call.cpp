#include "tomomesh/tetra/filling/tetgen_call.hpp"

#include <fmt/core.h>

#define TETLIBRARY
#include <tetgen.h>

#include "tomomesh/base/errors.hpp"

namespace tomomesh::tetra {
namespace {

/// Brings a shell near the origin and to a size near 1, which suits TetGen's fixed tolerances.
/// Both steps are exact, so no triangles come to cross.
class TetgenFrame {
public:
    explicit TetgenFrame(const std::vector<Vec3>& points) {
        Box box;
        for (const Vec3& p : points) box.add(p);
        scale_ = std::exp2(-std::round(std::log2(box.diagonal())));
        for (std::size_t axis = 0; axis < 3; ++axis) {
            // The shell is shifted only if it lies this far from the origin. Then every coordinate
            // is within a factor of two of the centre's, which makes the subtraction exact.
            const double centre = box.centre()[axis];
            if (std::abs(centre) > 2 * box.size()[axis]) origin_[axis] = centre;
        }
    }

    /// An array that TetGen's input structure will free.
    REAL* to_tetgen(const std::vector<Vec3>& points) const {
        auto* list = new REAL[3 * points.size()];
        for (std::size_t i = 0; i < 3 * points.size(); ++i)
            list[i] = scale_ * (points[i / 3][i % 3] - origin_[i % 3]);
        return list;
    }

    Vec3 from_tetgen(const REAL* p) const { return origin_ + Vec3{p[0], p[1], p[2]} / scale_; }

private:
    Vec3 origin_;
    double scale_ = 1;
};

void set_facets(tetgenio& in, const Shell& shell, std::size_t count) {
    in.numberoffacets = static_cast<int>(count);
    in.facetlist = new tetgenio::facet[count];
    for (std::size_t i = 0; i < count; ++i) {
        const auto& [a, b, c] = shell.triangles[i];
        int* corners = new int[3]{static_cast<int>(a), static_cast<int>(b), static_cast<int>(c)};
        in.facetlist[i] = {new tetgenio::polygon[1]{{corners, 3}}, 1, nullptr, 0};
    }
}

/// In TetGen 1.5, optimization level 0 (the switch O0) is enough. Version 1.6 still smooths and
/// flips, unless it is allowed no passes and its thresholds count no tetrahedron as bad.
template <class Behaviour>
void turn_optimization_off(Behaviour& behaviour) {
    if constexpr (requires { behaviour.optlevel; }) {
        behaviour.optlevel = 0;
    } else {
        behaviour.smooth_maxiter = behaviour.opt_iterations = behaviour.opt_max_flip_level = 0;
        behaviour.opt_max_asp_ratio = behaviour.opt_max_edge_ratio = Box::infinity;
        behaviour.optmaxdihedral = 180;
    }
}

// What TetGen throws.
constexpr int tetgen_out_of_memory = 1;
constexpr int tetgen_self_intersection = 3;
constexpr int tetgen_small_feature = 4;
constexpr int tetgen_close_facets = 5;

const char* describe_tetgen_error(int code) {
    switch (code) {
        case tetgen_self_intersection:
            return "took walls that nearly touch for crossing ones";
        case tetgen_small_feature:
            return "found a feature too small for it";
        case tetgen_close_facets:
            return "found two walls too close together";
        default:
            return "gave up with an internal error";
    }
}

}  // namespace

Filling call_tetgen(const Shell& shell, int attempt) {
    const TetgenFrame frame(shell.points);
    tetgenio in;
    in.numberofpoints = static_cast<int>(shell.points.size());
    in.pointlist = frame.to_tetgen(shell.points);
    // The lattice's faces are Delaunay, so they appear without being passed as facets. The first
    // attempt leaves them out, since passing them would double the time.
    const std::size_t facets = shell.triangles.size() - (attempt == 0 ? shell.lattice_faces : 0);
    set_facets(in, shell, facets);

    // p takes the facets, Y keeps them as they are, and c keeps the tetrahedra outside them. M and
    // J keep the points and their numbers; F leaves out faces, and n gives neighbours. T is the
    // tolerance of coplanarity, and b0 turns the sorting of the points off.
    std::string switches =
        fmt::format("{}MJFnQz{}", facets > 0 ? "pYc" : "", attempt == 0 ? "" : "T1e-14b0");
    tetgenbehavior behaviour;
    behaviour.parse_commandline(switches.data());
    turn_optimization_off(behaviour);
    tetgenio out;
    try {
        ::tetrahedralize(&behaviour, &in, &out);
    } catch (const int code) {
        if (code == tetgen_out_of_memory) throw std::bad_alloc();
        throw InternalError(describe_tetgen_error(code));
    }

    Filling filling;
    for (auto i = shell.points.size(); i < static_cast<std::size_t>(out.numberofpoints); ++i) {
        filling.added_points.push_back(frame.from_tetgen(out.pointlist + 3 * i));
    }
    filling.tets.resize(static_cast<std::size_t>(out.numberoftetrahedra));
    filling.neighbours.resize(filling.tets.size());
    for (std::size_t i = 0; i < 4 * filling.tets.size(); ++i) {
        filling.tets[i / 4][i % 4] = static_cast<std::uint32_t>(out.tetrahedronlist[i]);
        filling.neighbours[i / 4][i % 4] = out.neighborlist[i];
    }
    return filling;
}

}  // namespace tomomesh::tetra
