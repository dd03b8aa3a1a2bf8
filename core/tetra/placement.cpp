#include "tomomesh/tetra/placement.hpp"

#include "tomomesh/tetra/tet_quality.hpp"

namespace tomomesh {
namespace {

constexpr std::size_t most_slopes = 6;

/// The shortest vector in the convex hull of the slopes has a positive product with each of them.
Vec3 common_ascent(const std::array<Vec3, most_slopes>& slopes, std::size_t count) {
    Vec3 direction = slopes[0];
    for (int step = 0; step < 12 && count > 1; ++step) {
        const Vec3& least = *std::min_element(
            slopes.begin(), slopes.begin() + count,
            [&](const Vec3& a, const Vec3& b) { return dot(a, direction) < dot(b, direction); });
        if (dot(least, direction) >= 0.9 * squared_norm(direction)) break;
        const Vec3 towards = least - direction;
        direction += std::min(1.0, -dot(direction, towards) / squared_norm(towards)) * towards;
    }
    return direction;
}

}  // namespace

double Placement::quality_of(const Base& base, const Vec3& p) {
    return tet_quality(base.points[0], base.points[1], base.points[2], p, base.max_volume);
}

double Placement::quality_at(const Vec3& p, double at_least) const {
    double worst = 1;
    for (const Base& base : bases_) {
        worst = std::min(worst, quality_of(base, p));
        if (worst < at_least) return worst;
    }
    for (const auto& [a, b] : wall_sides_) {
        if (min_angle_sine({p, a, b}) < wall_floor_) return -2;
    }
    return worst;
}

Vec3 Placement::uphill(const Vec3& p, const Freedom& freedom, double size, double margin) const {
    const double h = 1e-4 * size;
    std::array<Vec3, most_slopes> slopes;
    std::size_t count = 0;
    const auto add_slope = [&](double here, const auto& at) {
        for (std::size_t i = 0; i < freedom.count; ++i)
            slopes[count] += (at(p + h * freedom.axes[i]) - here) * freedom.axes[i];
        ++count;
    };
    for (const Base& base : bases_) {
        if (count == most_slopes - 2 || base.quality > bases_[0].quality + margin) break;
        add_slope(base.quality, [&](const Vec3& q) { return quality_of(base, q); });
    }
    for (const auto& side : wall_sides_) {
        const auto shape = [&](const Vec3& q) { return min_angle_sine({q, side[0], side[1]}); };
        if (count < most_slopes && shape(p) < wall_floor_ + margin / 2) add_slope(shape(p), shape);
    }
    return normalized(common_ascent(slopes, count));
}

double Placement::climb(Vec3& p, const Freedom& freedom, double enough) {
    double size = 0;
    for (const Base& base : bases_) size += distance(base.points[0], p);
    size /= static_cast<double>(bases_.size());
    double step = 0.2 * size;
    double best = -1;
    for (int round = 0; round < 7; ++round) {
        for (Base& base : bases_) base.quality = quality_of(base, p);
        std::ranges::sort(bases_, {}, &Base::quality);
        best = bases_[0].quality;
        if (best >= enough || freedom.count == 0) break;
        const Vec3 direction = uphill(p, freedom, size, 0.01 + 0.25 * step / size);
        const double before = best;
        for (int halving = 0; halving < 4 && best == before; ++halving) {
            const double quality = quality_at(p + step * direction, best);
            if (quality > best) {
                best = quality;
                p += step * direction;
            } else {
                step *= 0.45;
            }
        }
        if (step < 2e-3 * size) break;
    }
    return best;
}

}  // namespace tomomesh
