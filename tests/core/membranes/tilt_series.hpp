#pragma once

#include <fmt/core.h>

#include <random>

#include "phantom.hpp"

// Random organelles, imaged as a tilt series and a segmenter would leave them.

namespace tomomesh {

/// Negative inside a body, and zero on its membrane.
using Implicit = std::function<double(const Vec3&)>;

struct TrueCompartment {
    Vec3 point;
    double volume = 0;
};

class TiltSeries {
public:
    explicit TiltSeries(unsigned seed) : random_(seed) {
        // Half of the images have nearly cubic voxels. The long side of the others is along the
        // beam.
        const bool is_sectioned = between(0, 1) < 0.5;
        const double longest = is_sectioned ? std::pow(10, between(0, 1)) : between(1, 1.2);
        const std::size_t long_axis = random_() % 3;
        Vec3 voxel{1, 1, 1};
        voxel[long_axis] = longest;
        beam_ = is_sectioned ? normalized(voxel - Vec3{1, 1, 1}) : direction();
        across_ = normalized(cross(beam_, direction()));
        const double tilt = between(45, 60);
        tilt_tangent_ = std::tan(radians(tilt));
        thickness_ = between(2, 4);
        u_ = direction();
        v_ = normalized(cross(u_, direction()));

        const double r = between(1, 1.3) * std::max(14.0, 3.5 * longest);
        const std::array kinds{&TiltSeries::ellipsoid, &TiltSeries::bent_tube,
                               &TiltSeries::mitochondrion, &TiltSeries::crowd};
        (this->*kinds.at(seed % 4))(r);
        const bool one_label = seed % 4 != 2 || (!is_sectioned && between(0, 1) < 0.3);
        description = fmt::format(
            "seed {}: kind {}, voxels {:.1f} long, tilt {:.0f}, thickness {:.1f}, one label {}",
            seed, seed % 4, longest, tilt, thickness_, one_label);
        measure(r / 12);
        take_image(voxel, one_label, r);
    }

    Image image;
    std::vector<TrueCompartment> compartments;
    std::string description;

private:
    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(random_()) / 0x1p32;
    }

    Vec3 direction() {
        const double z = between(-1, 1);
        const double turn = between(0, 2 * pi);
        return {std::sqrt(1 - z * z) * std::cos(turn), std::sqrt(1 - z * z) * std::sin(turn), z};
    }

    /// In the organelle's own, randomly turned axes.
    Vec3 local(const Vec3& p) const { return {dot(p, u_), dot(p, v_), dot(p, cross(u_, v_))}; }

    Implicit ellipsoid_of(const Vec3& radii) const {
        return [=, this](const Vec3& p) {
            const Vec3 q = local(p);
            const Vec3 scaled{q.x / radii.x, q.y / radii.y, q.z / radii.z};
            const Vec3 slope{scaled.x / radii.x, scaled.y / radii.y, scaled.z / radii.z};
            return norm(slope) == 0 ? -radii.z : (norm(scaled) - 1) * norm(scaled) / norm(slope);
        };
    }

    void ellipsoid(double r) {
        bodies_ = {ellipsoid_of({r * between(1, 2), r * between(1, 1.5), r})};
        reach_ = 2 * r;
    }

    void bent_tube(double r) {
        const double bend = r * between(3, 6);
        const double half_turn = r * between(1.5, 3) / bend;
        bodies_ = {[=, this](const Vec3& p) {
            const Vec3 q = local(p) + Vec3{bend, 0, 0};
            const double turn = std::clamp(std::atan2(q.y, q.x), -half_turn, half_turn);
            return distance(q, {bend * std::cos(turn), bend * std::sin(turn), 0}) - 0.9 * r;
        }};
        reach_ = 4 * r;
    }

    /// Two membranes. The inner one has up to three flat cristae, which stand along the beam.
    void mitochondrion(double r) {
        const double gap = thickness_ + r * between(0.25, 0.35);
        const Implicit outer = ellipsoid_of(2.2 * r * Vec3{between(1, 1.4), between(1, 1.2), 1});
        const double turn = between(-0.6, 0.6);
        const Vec3 normal = std::cos(turn) * across_ + std::sin(turn) * cross(beam_, across_);
        const Vec3 along = cross(beam_, normal);
        const int cristae = 1 + static_cast<int>(random_() % 3);
        bodies_ = {outer, [=, this](const Vec3& p) {
                       double depth = outer(p) + gap;
                       for (int i = 0; i < cristae; ++i) {
                           const double side = i % 2 == 0 ? 1 : -1;
                           const Vec3 off{dot(p, normal) - r * (i - (cristae - 1) / 2.0),
                                          std::max(0.0, -side * dot(p, along)),
                                          std::max(0.0, std::abs(dot(p, beam_)) - 0.8 * r)};
                           const double crista = norm(off) - gap / 2;
                           const double blend = std::max(0.0, 3 - std::abs(depth + crista)) / 3;
                           depth = std::max(depth, -crista) + blend * blend * 3 / 4;
                       }
                       return depth;
                   }};
        reach_ = 3.1 * r;
    }

    /// Vesicles a voxel or a few apart. In half of the crowds the first two are pressed together,
    /// with a wall between them that the tilt series shows.
    void crowd(double r) {
        std::vector<std::pair<Vec3, double>> balls{{{}, r}};
        const bool is_pressed = between(0, 1) < 0.5;
        if (is_pressed) balls.emplace_back(1.7 * r * normalized(across_ + 0.4 * direction()), r);
        for (const std::size_t count = 3 + random_() % 3; balls.size() < count;) {
            const double radius = r * between(0.85, 1.2);
            const double apart = thickness_ + r * between(0.1, 0.3);
            const Vec3 centre = (r + radius + apart) * direction();
            if (std::ranges::all_of(balls, [&](const auto& ball) {
                    return distance(ball.first, centre) > 0.99 * (ball.second + radius + apart);
                }))
                balls.emplace_back(centre, radius);
        }
        for (std::size_t i = 0; i < balls.size(); ++i) {
            bodies_.emplace_back([=](const Vec3& p) {
                const double beyond =
                    (dot(p, normalized(balls[1].first)) - 0.85 * r) * (i == 0 ? 1 : -1);
                return std::max(distance(p, balls[i].first) - balls[i].second,
                                is_pressed && i < 2 ? beyond : -Box::infinity);
            });
        }
        reach_ = 3.8 * r + thickness_;
    }

    /// Counts the points of a lattice. Each belongs to the last body that holds it.
    void measure(double step) {
        compartments.resize(bodies_.size());
        std::vector<double> depths(bodies_.size());
        const int n = static_cast<int>(reach_ / step) + 1;
        for (int i = 0; i < 8 * n * n * n; ++i) {
            const std::array index{i % (2 * n) - n, i / (2 * n) % (2 * n) - n, i / (4 * n * n) - n};
            const Vec3 p = step * Vec3{index[0] + 0.3, index[1] + 0.4, index[2] + 0.2};
            std::size_t owner = bodies_.size();
            double depth = Box::infinity;
            for (std::size_t b = 0; b < bodies_.size(); ++b) {
                const double value = bodies_[b](p);
                if (value < 0) owner = b;
                depth = std::min(depth, std::abs(value));
            }
            if (owner == bodies_.size()) continue;
            compartments[owner].volume += step * step * step;
            bounds_.add(p);
            // The deepest point of a thin space is taken where its walls are seen.
            if (owner == 0 && bodies_.size() == 2) depth *= std::abs(dot(normalized(p), across_));
            if (depth > depths[owner])
                std::tie(depths[owner], compartments[owner].point) = std::pair{depth, p};
        }
    }

    bool is_imaged(const Implicit& body, const Vec3& p) const {
        const double value = body(p);
        if (std::abs(value) > thickness_ / 2) return false;
        const auto slope = [&](const Vec3& d) {
            return std::abs(body(p + 0.01 * d) - value) / 0.01;
        };
        // A membrane also fades where it faces the tilt axis.
        return slope(beam_) < tilt_tangent_ * slope(across_) && slope(across_) > 0.12;
    }

    void take_image(const Vec3& voxel, bool one_label, double r) {
        const Box box = bounds_.padded(thickness_ + 4);
        image.has_spacing = true;
        image.grid.origin = box.low - between(0, 1) * voxel;
        for (std::size_t i = 0; i < 3; ++i) {
            image.grid.size[i] = static_cast<std::size_t>(box.size()[i] / voxel[i]) + 3;
            image.grid.steps[i] = voxel[i] * image.grid.steps[i];
        }
        const auto& size = image.grid.size;
        const auto position = [&](std::size_t at) {
            const std::array index{at % size[0], at / size[0] % size[1], at / size[0] / size[1]};
            return image.grid.position({static_cast<double>(index[0]),
                                        static_cast<double>(index[1]),
                                        static_cast<double>(index[2])});
        };
        std::vector<std::uint8_t> voxels(image.grid.count());
        for (std::size_t b = 0; b < bodies_.size(); ++b) {
            std::vector<std::size_t> seen;
            for (std::size_t at = 0; at < voxels.size(); ++at) {
                if (is_imaged(bodies_[b], position(at))) seen.push_back(at);
            }
            for (int hole = 0; hole < 3; ++hole) {
                const Vec3 centre = position(seen[random_() % seen.size()]);
                const double radius = between(0.1, 0.3) * r;
                std::erase_if(
                    seen, [&](std::size_t at) { return distance(position(at), centre) < radius; });
            }
            for (const std::size_t at : seen)
                voxels[at] = static_cast<std::uint8_t>(one_label ? 1 : b + 1);
        }
        for (int speck = 0; speck < 30; ++speck) {
            const std::size_t first = random_() % (voxels.size() - image.grid.offset(1, 1, 1));
            for (std::size_t n = random_() % 8; n < 8; ++n)
                voxels[first + image.grid.offset(n % 2, n / 2 % 2, n / 4)] = 1;
        }
        image.voxels = std::move(voxels);
    }

    std::mt19937 random_;
    std::vector<Implicit> bodies_;
    Vec3 beam_;
    Vec3 across_;  // at right angles to the beam and the tilt axis
    Vec3 u_;
    Vec3 v_;
    double tilt_tangent_ = 1;
    double thickness_ = 0;
    double reach_ = 0;  // of the bodies from the origin
    Box bounds_;
};

}  // namespace tomomesh
