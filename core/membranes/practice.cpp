#include "tomomesh/membranes/practice.hpp"

#include <random>

#include "tomomesh/geometry/distance.hpp"

namespace tomomesh::membranes {
namespace {

// Shapes are signed distances in voxels, or nearly so: negative inside.

double capsule_distance(const Vec3& p, const Vec3& from, const Vec3& to, double radius) {
    return distance(p, closest_on_segment(p, from, to)) - radius;
}

double outer_membrane(const Vec3& p) {
    return capsule_distance(p, {42, 44, 30}, {72, 48, 30}, 33);
}

double inner_membrane(const Vec3& p) {
    // The crista is a slit that stands along the beam, and opens into the intermembrane space.
    const double crista = capsule_distance({p.x, p.y, 0}, {60, 0, 0}, {55, 50, 0}, 4.5);
    const double depth = outer_membrane(p) + 8;
    const double blend = std::max(0.0, 3 - std::abs(depth + crista));  // rounds the crista junction
    return std::max(depth, -crista) + blend * blend / 12;
}

double vesicles(const Vec3& p) {
    return std::min(distance(p, {124, 26, 31}) - 13, distance(p, {121, 76, 27}) - 17);
}

/// Whether a tilt series of 55 degrees to either side shows a membrane of 40 angstroms at this
/// point. The beam runs along z, and the tilt axis along a diagonal of the slices. A membrane is
/// lost where it faces the beam, and where it faces across the tilt axis.
bool is_imaged(double (*shape)(const Vec3&), const Vec3& p) {
    const double here = shape(p);
    if (std::abs(here) > 1.3) return false;
    const auto slope = [&](const Vec3& along) {
        return 10 * std::abs(shape(p + normalized(along) / 10) - here);
    };
    return slope({0, 0, 1}) < std::tan(radians(55)) * slope({1, 1, 0}) && slope({1, 1, 0}) > 0.15;
}

bool is_in_hole(const Vec3& p) {
    constexpr std::array<std::pair<Vec3, double>, 4> holes{
        {{{14, 60, 28}, 7}, {{84, 79, 33}, 6}, {{95, 38, 30}, 6}, {{104, 76, 27}, 5}}};
    return std::ranges::any_of(
        holes, [&](const auto& hole) { return distance(p, hole.first) < hole.second; });
}

}  // namespace

Image make_practice_tomogram() {
    Image image{.grid = {.size = {146, 100, 60}}, .has_spacing = true};
    for (Vec3& step : image.grid.steps) step = 15 * step;  // as in a binned tomogram
    image.materials = {{1, {"outer_membrane"}}, {2, {"inner_membrane"}}, {3, {"vesicle"}}};
    const std::array shapes{outer_membrane, inner_membrane, vesicles};
    std::vector<std::uint8_t> voxels;
    for (std::size_t k = 0; k < image.grid.size[2]; ++k) {
        for (std::size_t j = 0; j < image.grid.size[1]; ++j) {
            for (std::size_t i = 0; i < image.grid.size[0]; ++i) {
                const Vec3 p{static_cast<double>(i), static_cast<double>(j),
                             static_cast<double>(k)};
                const auto shape =
                    std::ranges::find_if(shapes, [&](auto s) { return is_imaged(s, p); });
                const bool is_empty = shape == shapes.end() || is_in_hole(p);
                voxels.push_back(
                    static_cast<std::uint8_t>(is_empty ? 0 : shape - shapes.begin() + 1));
            }
        }
    }
    std::minstd_rand random;
    for (int speck = 0; speck < 60; ++speck) {
        const std::size_t first = random() % (voxels.size() - image.grid.offset(1, 1, 1));
        for (unsigned n = 0; n < 8; ++n) {
            std::uint8_t& voxel = voxels[first + image.grid.offset(n & 1U, n >> 1 & 1U, n >> 2)];
            if (voxel == 0) voxel = static_cast<std::uint8_t>(1 + speck % 3);
        }
    }
    image.voxels = std::move(voxels);
    return image;
}

}  // namespace tomomesh::membranes
