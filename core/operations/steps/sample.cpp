#include <map>
#include <random>

#include "tomomesh/membranes/practice.hpp"
#include "tomomesh/model/lists.hpp"
#include "tomomesh/model/sources/source.hpp"
#include "tomomesh/operations/operation.hpp"

namespace tomomesh::operations {
namespace {

using Node = std::array<int, 3>;
using Shape = bool (*)(const Vec3&);

constexpr Node reach{31, 24, 19};  // the grid's extent from its centre, in voxels

// The shapes' coordinates are in voxels, and were chosen by eye.

bool in_ellipsoid(const Vec3& p, const Vec3& centre, const Vec3& radii) {
    const Vec3 d = p - centre;
    return squared_norm({d.x / radii.x, d.y / radii.y, d.z / radii.z}) < 1;
}

bool in_cell(const Vec3& p) {
    const Vec3 bulge{1.4 * std::sin(0.21 * p.y + 1), 1.3 * std::sin(0.17 * p.x),
                     1.1 * std::sin(0.15 * (p.x + p.y))};
    return in_ellipsoid(p + bulge, {}, {28, 21, 16});
}

bool in_nucleus(const Vec3& p) {
    return in_ellipsoid(p, {-10.2, 1.3, 0.4}, {9.6, 8.8, 7.7});
}

bool in_mitochondrion(const Vec3& p) {
    const double along = std::clamp(std::atan2(p.y, p.x - 4), -1.1, 0.6);
    return distance(p, {4 + 13 * std::cos(along), 11 * std::sin(along), 2.5 * along}) < 3.8;
}

bool in_vesicle(const Vec3& p) {
    return distance(p, {5.3, 10.4, -0.6}) < 4.3;
}

/// Surface nets: one point in each cube of voxel centres that the shape's boundary passes through.
class SteppedSurface {
public:
    SteppedSurface(Shape shape, RegionId region) : shape_(shape), wall_{outside, region} {}

    TriangleList trace() {
        for (int x = -reach[0]; x < reach[0]; ++x) {
            for (int y = -reach[1]; y < reach[1]; ++y) {
                for (int z = -reach[2]; z < reach[2]; ++z) {
                    for (std::size_t axis = 0; axis < 3; ++axis) add_face({x, y, z}, axis);
                }
            }
        }
        return list_;
    }

private:
    static Vec3 position(const Node& n) { return {1.0 * n[0], 1.0 * n[1], 1.0 * n[2]}; }
    bool inside(const Node& n) const { return shape_(position(n)); }

    static Node shifted(Node n, std::size_t axis, int by) {
        n[axis % 3] += by;
        return n;
    }

    std::uint32_t point_in(const Node& cube) {
        const auto [place, is_new] = points_.try_emplace(cube);
        if (!is_new) return place->second;
        Vec3 sum;
        double crossings = 0;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            for (const int k : {0, 1, 2, 3}) {
                const Node a = shifted(shifted(cube, axis + 1, k % 2), axis + 2, k / 2);
                const Node b = shifted(a, axis, 1);
                if (inside(a) == inside(b)) continue;
                sum += midpoint(position(a), position(b));
                ++crossings;
            }
        }
        // Jitters by up to a tenth of a voxel either way. A standard distribution is not used,
        // since its numbers differ between libraries.
        const auto jitter = [&] { return static_cast<double>(random_() % 1001) / 5000 - 0.1; };
        constexpr double voxel = 10;  // nm
        return place->second =
                   list_.add_point(voxel * (sum / crossings + Vec3{jitter(), jitter(), jitter()}));
    }

    void add_face(const Node& n, std::size_t axis) {
        if (inside(n) == inside(shifted(n, axis, 1))) return;
        const Node back = shifted(n, axis + 1, -1);
        std::array quad{point_in(n), point_in(back), point_in(shifted(back, axis + 2, -1)),
                        point_in(shifted(n, axis + 2, -1))};
        if (!inside(n)) std::swap(quad[1], quad[3]);
        list_.add({quad[0], quad[1], quad[2]}, wall_);
        list_.add({quad[0], quad[2], quad[3]}, wall_);
    }

    Shape shape_;
    Wall wall_;
    TriangleList list_;
    std::map<Node, std::uint32_t> points_;
    std::minstd_rand random_;
};

Report run_sample(Scene& scene, const Selection&, const Arguments& arguments, Progress&) {
    if (arguments.get<bool>("membranes")) {
        scene.unit = "angstrom";
        scene.sources.push_back(std::make_shared<Source>(
            Source{"sample", membranes::make_practice_tomogram(), scene.unit}));
        return {};
    }
    const std::array<std::pair<const char*, Shape>, 4> objects{{{"cell", in_cell},
                                                                {"nucleus", in_nucleus},
                                                                {"mitochondrion", in_mitochondrion},
                                                                {"vesicle", in_vesicle}}};
    TriangleList all;
    for (const auto& [name, shape] : objects) {
        all.append(SteppedSurface(shape, scene.legend.add(Region{name, name})).trace());
    }
    scene.surface = build_surface(all);
    scene.unit = "nm";
    return {};
}

}  // namespace

Operation sample_operation() {
    return {
        .name = "sample",
        .title = "Sample",
        .help =
            "Generate a practice segmentation: a rough, voxel-stepped cell with three organelles.",
        .example = "-o membranes.mrc --membranes",
        .stage = Stage::open,
        .scope = Scope::none,
        .parameters = {flag_parameter(
            "membranes",
            "Make a small tomogram of open membranes instead, to be written as .mrc.")},
        .run = run_sample};
}

}  // namespace tomomesh::operations
