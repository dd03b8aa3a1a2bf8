#include "tomomesh/tetra/improving/placement.hpp"

#include "tomomesh/tetra/improving/tet_quality.hpp"

namespace tomomesh::tetra {
namespace {

// Steps are multiples of the mean distance from the vertex to its neighbours.
constexpr double first_ascent_step = 0.2;
constexpr double last_ascent_step = 2e-3;
constexpr double difference_step = 1e-3;  // well above the rounding of single precision
constexpr double step_cut = 0.45;         // shortens a step that did not gain

// An ascent need not converge, since later edits continue from where it ends.
constexpr int most_ascent_steps = 7;
constexpr int most_step_cuts = 4;

/// A tetrahedron is in the active set if its quality exceeds the worst by at most `tie_margin` plus
/// `change_per_step` times the step, which is what one step may change.
constexpr double tie_margin = 0.01;
constexpr double change_per_step = 0.25;

/// The volume limit is lowered by this share, so that rounding in single precision cannot let a
/// tetrahedron exceed it.
constexpr double volume_margin = 1e-4;

/// The quality where a wall triangle falls below its floor: lower than that of any tetrahedron.
constexpr double breaks_wall_floor = -2;

/// The active set holds up to four tetrahedra, and has room for at least two wall triangles.
constexpr std::size_t most_gradients = 6;

/// A direction in which all the functions rise: the shortest vector in the convex hull of their
/// gradients, which has a positive dot product with each gradient. Gilbert's iteration comes near
/// enough to that vector in a few steps.
Vec3 common_ascent(const std::array<Vec3, most_gradients>& gradients, std::size_t count) {
    constexpr int most_iterations = 12;
    // The least dot product, over the direction's squared length, is 1 at the exact solution.
    constexpr double converged = 0.9;
    Vec3 direction = gradients[0];
    for (int step = 0; step < most_iterations && count > 1; ++step) {
        const Vec3& least = *std::min_element(
            gradients.begin(), gradients.begin() + count,
            [&](const Vec3& a, const Vec3& b) { return dot(a, direction) < dot(b, direction); });
        if (dot(least, direction) >= converged * squared_norm(direction)) break;
        const Vec3 towards = least - direction;
        direction += std::min(1.0, -dot(direction, towards) / squared_norm(towards)) * towards;
    }
    return direction;
}

template <class T>
T lane_min(T a, T b) {
    return a < b ? a : b;
}

template <class T>
T dot3(const std::array<T, 3>& a, const std::array<T, 3>& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

template <class T, class U>
std::array<T, 3> minus3(const std::array<T, 3>& a, const std::array<U, 3>& b) {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

}  // namespace

void Placement::Pack::complete() {
    const auto u = minus3(corners[1], corners[0]);
    const auto v = minus3(corners[2], corners[0]);
    const auto w = minus3(corners[2], corners[1]);
    normal = {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
    squared_sides = {dot3(w, w), dot3(v, v), dot3(u, u)};
}

/// Computes `tet_quality` for the four bases at once.
Placement::Lanes Placement::Pack::quality(const Vec3& apex) const {
    const std::array p{static_cast<float>(apex.x), static_cast<float>(apex.y),
                       static_cast<float>(apex.z)};
    const auto u = minus3(corners[0], p);
    const auto v = minus3(corners[1], p);
    const auto w = minus3(corners[2], p);
    const Lanes six_volume = -dot3(normal, u);
    const Lanes uu = dot3(u, u);
    const Lanes vv = dot3(v, v);
    const Lanes ww = dot3(w, w);
    // The square of a face's doubled area, from the squared lengths of its sides.
    const auto face = [](Lanes a, Lanes b, Lanes c) {
        const Lanes product = (a + b - c) * 0.5F;
        return a * b - product * product;
    };
    const auto& [bc, ca, ab] = squared_sides;
    const Lanes fa = face(vv, ww, bc);
    const Lanes fb = face(ww, uu, ca);
    const Lanes fc = face(uu, vv, ab);
    const Lanes base = dot3(normal, normal);
    const Lanes least = lane_min(lane_min(lane_min(uu * fa, vv * fb), ww * fc) * base,
                                 lane_min(lane_min(ab * fa * fb, bc * fb * fc), ca * fc * fa));
    const Lanes mean = (uu + vv + ww + ab + bc + ca) * (1.0F / 6);
    const Lanes ratio = least / ((fa * fb) * (fc * base));
    Lanes factor = lane_min(ratio > 0 ? ratio : Lanes{}, needle_weight / (mean * mean * mean));
    for (std::size_t i = 0; i < width; ++i) factor[i] = std::sqrt(factor[i]);
    return six_volume > max_six_volume ? Lanes{} + float{too_large} : six_volume * factor;
}

void Placement::pack(const Vec3& start) {
    start_ = start;
    double sum = 0;
    for (const Base& base : bases_) sum += squared_norm(base.points[0] - start);
    size_ = std::sqrt(sum / static_cast<double>(bases_.size()));
    const double scale = 1 / size_;
    const double volume_scale = 6 * (1 - volume_margin) * scale * scale * scale;
    packs_.resize((bases_.size() + width - 1) / width);
    for (std::size_t i = 0; i < width * packs_.size(); ++i) {
        const Base& base = bases_[std::min(i, bases_.size() - 1)];
        Pack& pack = packs_[i / width];
        for (std::size_t k = 0; k < 3; ++k) {
            const Vec3 q = scale * (base.points[k] - start);
            pack.corners[k][0][i % width] = static_cast<float>(q.x);
            pack.corners[k][1][i % width] = static_cast<float>(q.y);
            pack.corners[k][2][i % width] = static_cast<float>(q.z);
        }
        pack.max_six_volume[i % width] = static_cast<float>(
            std::min(volume_scale * base.max_volume, double{std::numeric_limits<float>::max()}));
    }
    for (Pack& pack : packs_) pack.complete();
    here_.resize(packs_.size());
    there_.resize(packs_.size());
}

double Placement::estimate(const Vec3& offset, std::vector<Lanes>& qualities) const {
    Lanes worst = Lanes{} + 1;
    for (std::size_t i = 0; i < packs_.size(); ++i) {
        qualities[i] = packs_[i].quality(offset);
        worst = lane_min(qualities[i], worst);
    }
    return lane_min(lane_min(worst[0], worst[1]), lane_min(worst[2], worst[3]));
}

bool Placement::keeps_walls(const Vec3& p) const {
    return std::ranges::none_of(wall_sides_, [&](const auto& side) {
        return min_angle_sine({p, side[0], side[1]}) < wall_floor_;
    });
}

double Placement::quality_at(const Vec3& p, double at_least) const {
    double worst = 1;
    for (const auto& [base, max_volume] : bases_) {
        worst = std::min(worst, tet_quality(base[0], base[1], base[2], p, max_volume));
        if (worst < at_least) return worst;
    }
    return keeps_walls(p) ? worst : breaks_wall_floor;
}

Vec3 Placement::ascent_direction(const Vec3& offset, const edit::Freedom& freedom, double worst,
                                 double margin) const {
    // The worst few tetrahedra, in order of rising quality, go into a pack of their own.
    std::array<std::pair<float, std::size_t>, width + 1> lowest{};
    std::size_t count = 0;
    for (std::size_t i = 0; i < bases_.size(); ++i) {
        const float quality = here_[i / width][i % width];
        if (quality > worst + margin) continue;
        lowest[count] = {quality, i};
        for (std::size_t k = count; k > 0 && lowest[k] < lowest[k - 1]; --k)
            std::swap(lowest[k], lowest[k - 1]);
        count = std::min(count + 1, width);
    }
    Pack active = packs_[0];
    for (std::size_t k = 0; k < count; ++k) {
        const Pack& from = packs_[lowest[k].second / width];
        for (std::size_t n = 0; n < 9; ++n)
            active.corners[n / 3][n % 3][k] = from.corners[n / 3][n % 3][lowest[k].second % width];
        active.max_six_volume[k] = from.max_six_volume[lowest[k].second % width];
    }
    active.complete();

    std::array<Vec3, most_gradients> gradients;
    for (std::size_t i = 0; i < freedom.count; ++i) {
        const Lanes there = active.quality(offset + difference_step * freedom.axes[i]);
        for (std::size_t k = 0; k < count; ++k)
            gradients[k] += double{there[k] - lowest[k].first} * freedom.axes[i];
    }
    for (const auto& side : wall_sides_) {
        const auto shape = [&](const Vec3& q) {
            return min_angle_sine({place(q), side[0], side[1]});
        };
        const double here = shape(offset);
        if (count == most_gradients || here >= wall_floor_ + margin / 2) continue;
        for (std::size_t i = 0; i < freedom.count; ++i)
            gradients[count] +=
                (shape(offset + difference_step * freedom.axes[i]) - here) * freedom.axes[i];
        ++count;
    }
    // Where the gradients cancel, the remainder may be mere rounding error. It is projected again,
    // so that it cannot lead the vertex out of its plane.
    return normalized(freedom.allowed(common_ascent(gradients, count)));
}

double Placement::maximize(Vec3& p, const edit::Freedom& freedom, double enough, double at_least) {
    pack(p);
    Vec3 offset;
    double best = estimate(offset, here_);
    double step = first_ascent_step;
    for (int n = 0;
         n < most_ascent_steps && best < enough && step >= last_ascent_step && freedom.count > 0;
         ++n) {
        const Vec3 direction =
            ascent_direction(offset, freedom, best, tie_margin + change_per_step * step);
        for (int cut = 0; cut < most_step_cuts; ++cut, step *= step_cut) {
            const Vec3 next = offset + step * direction;
            const double quality = estimate(next, there_);
            if (quality <= best || !keeps_walls(place(next))) continue;
            best = quality;
            offset = next;
            here_.swap(there_);
            break;
        }
    }
    p = place(offset);
    return best < at_least ? best : quality_at(p, at_least);
}

}  // namespace tomomesh::tetra
