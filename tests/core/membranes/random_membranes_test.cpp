// Random membranes with random parts missing. The true volumes are those of their shapes.
// TOMOMESH_SEEDS sets how many are tried, and TOMOMESH_MISSING the share that is taken away.

#include <random>

#include "phantom.hpp"

namespace tomomesh {
namespace {

struct Compartment {
    Vec3 point;
    double volume = 0;
};

/// Each membrane is the distance from its mid-surface.
struct Organelle {
    std::vector<std::function<double(const Vec3&)>> membranes;
    std::vector<Compartment> compartments;
    double radius = 0;  // of its largest membrane
    Vec3 reach;         // from the origin, along each axis
};

Vec3 reach_of(const Vec3& half_axis, double radius) {
    return Vec3{std::abs(half_axis.x), std::abs(half_axis.y), std::abs(half_axis.z)} +
           Vec3{radius, radius, radius};
}

Organelle nested(const Vec3& axis, double r, double gap) {
    const Vec3 shift = 0.2 * gap * axis;
    const double outer = r + 1.2 * gap;
    return {{[=](const Vec3& p) { return std::abs(norm(p) - outer); },
             [=](const Vec3& p) { return std::abs(distance(p, shift) - r); }},
            {{shift, ball_volume(r)},
             {-(outer - 0.7 * gap) * axis, ball_volume(outer) - ball_volume(r)}},
            outer,
            reach_of({}, outer)};
}

/// Two vesicles pressed together, with a flat wall between them.
Organelle touching(const Vec3& axis, double r) {
    const double apart = 0.8 * r;
    const double cap = pi * std::pow(r - apart, 2) * (2 * r + apart) / 3;
    const auto membrane = [=](const Vec3& centre) {
        return [=](const Vec3& p) {
            return std::abs(std::max(distance(p, centre) - r, -dot(p, centre) / apart));
        };
    };
    return {{membrane(apart * axis), membrane(-apart * axis)},
            {{apart * axis, ball_volume(r) - cap}, {-apart * axis, ball_volume(r) - cap}},
            r,
            reach_of(apart * axis, r)};
}

Organelle tubular(const Vec3& axis, double r) {
    const Vec3 end = 2 * r * axis;
    return {{[=](const Vec3& p) {
                return std::abs(distance(p, closest_on_segment(p, -end, end)) - r);
            }},
            {{{}, ball_volume(r) + 4 * pi * r * r * r}},
            r,
            reach_of(end, r)};
}

class Phantom {
public:
    explicit Phantom(unsigned seed) : random_(seed) {
        const Vec3 voxel{1, between(1, 1.2), between(0.8, 2)};
        const double longest = std::max(voxel.y, voxel.z);
        // The thickness counts the longest side of a voxel, so that it is never under one voxel.
        thickness_ = std::min(6.0, std::max(longest, between(1, 6)));
        const Vec3 axis = normalized({between(-1, 1), between(-1, 1), between(-1, 1)});
        const double r = 10 * longest + 1.5 * thickness_;
        const std::array kinds{nested(axis, r, thickness_ + 4 * longest), touching(axis, r),
                               tubular(axis, 0.8 * r)};
        organelle = kinds.at(seed % 3);

        const Vec3 half = organelle.reach + (thickness_ + 4) * voxel;
        image.has_spacing = true;
        for (std::size_t i = 0; i < 3; ++i) {
            image.grid.size[i] = static_cast<std::size_t>(2 * half[i] / voxel[i]);
            image.grid.steps[i] = voxel[i] * image.grid.steps[i];
        }
        image.grid.origin = Vec3{between(0, 1), between(0, 1), between(0, 1)} - half;
        std::vector<std::uint8_t> voxels(image.grid.count());
        const bool one_label = between(0, 1) < 0.5;
        for (std::size_t i = 0; i < organelle.membranes.size(); ++i) {
            for (const std::size_t at : with_holes(organelle.membranes[i]))
                voxels[at] = static_cast<std::uint8_t>(one_label ? 1 : i + 1);
        }
        add_specks(voxels);
        image.voxels = std::move(voxels);
    }

    Organelle organelle;
    Image image;

private:
    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(random_() % 10'000) / 10'000;
    }

    Vec3 position(std::size_t at) const {
        const auto& size = image.grid.size;
        const std::array index{at % size[0], at / size[0] % size[1], at / size[0] / size[1]};
        return image.grid.position({static_cast<double>(index[0]), static_cast<double>(index[1]),
                                    static_cast<double>(index[2])});
    }

    /// Round holes of up to a third of the radius, which may run into each other.
    std::vector<std::size_t> with_holes(const std::function<double(const Vec3&)>& membrane) {
        std::vector<std::size_t> kept;
        for (std::size_t at = 0; at < image.grid.count(); ++at) {
            if (membrane(position(at)) <= thickness_ / 2) kept.push_back(at);
        }
        const double least =
            (1 - setting("TOMOMESH_MISSING", 0.25)) * static_cast<double>(kept.size());
        for (;;) {
            const Vec3 centre = position(kept[random_() % kept.size()]);
            const double radius = between(0.1, 0.33) * organelle.radius;
            std::vector<std::size_t> rest = kept;
            std::erase_if(rest,
                          [&](std::size_t at) { return distance(position(at), centre) < radius; });
            if (static_cast<double>(rest.size()) < least) return kept;
            kept = std::move(rest);
        }
    }

    void add_specks(std::vector<std::uint8_t>& voxels) {
        for (int speck = 0; speck < 40; ++speck) {
            const std::size_t first = random_() % (voxels.size() - image.grid.offset(1, 1, 1));
            for (std::size_t n = random_() % 8; n < 8; ++n)
                voxels[first + image.grid.offset(n % 2, n / 2 % 2, n / 4)] = 1;
        }
    }

    std::mt19937 random_;
    double thickness_ = 0;
};

TEST(RandomMembranes, EveryCompartmentIsFoundWithinFivePercent) {
    for (unsigned seed = 0; seed < setting("TOMOMESH_SEEDS", 12); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        const Phantom phantom(seed);
        const Extracted result(phantom.image, closing());
        EXPECT_EQ(result.defects(), "");
        EXPECT_EQ(result.scene.legend.regions.size(), phantom.organelle.compartments.size());
        for (const auto& [point, volume] : phantom.organelle.compartments) {
            const RegionId region = region_at(result.scene, point);
            EXPECT_WITHIN(region == outside ? 0 : result.volume(region), volume, 0.05);
        }
    }
}

}  // namespace
}  // namespace tomomesh
