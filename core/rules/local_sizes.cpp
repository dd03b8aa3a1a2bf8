#include "tomomesh/rules/local_sizes.hpp"

#include "tomomesh/analysis/scales.hpp"

#include "tomomesh/geometry/distance.hpp"
#include "tomomesh/measure/wall_fields.hpp"

namespace tomomesh::rules {
namespace {

/// A point counts as on a wall if it is within this share of the piece's h. Remeshed vertices lie
/// about this close to the wall that they came from.
constexpr double on_wall_share = 0.5;

/// How fast a size grows with the distance from a box or ball. The rate is the same as the
/// gradation on the walls and in the volume.
constexpr double spot_gradation = 0.4;

/// The spot's nearest point to `point`, moved slightly inwards so that rounding cannot put it
/// outside the spot.
Vec3 nearest_within(const Spot& spot, const Vec3& point) {
    constexpr double inset = 0.01;  // of the way to the centre
    Vec3 nearest;
    for (std::size_t axis = 0; axis < 3; ++axis)
        nearest[axis] = std::clamp(point[axis], spot.core.low[axis], spot.core.high[axis]);
    nearest += std::min(spot.radius, distance(point, nearest)) * normalized(point - nearest);
    return nearest + inset * (spot.core.centre() - nearest);
}

struct SizeRule {
    double length = 0;
    Rule holds{};
    std::vector<Spot> spots{};

    // For a "growing" rule: how fast the size grows with the distance from `walls`, on which the
    // rule holds.
    double rate = 0;
    std::shared_ptr<const measure::WallIndex> walls{};
};

Scene walls_and_names(const Scene& scene) {
    Scene part;
    part.surface = scene.surface;
    part.surface_fields = measure::wall_fields(scene);
    part.legend = scene.legend;
    return part;
}

class SizeRules {
public:
    SizeRules(const std::vector<std::string>& texts, const std::string& flag, const Scene& scene,
              const Progress& progress)
        : scene_(walls_and_names(scene)),
          walls_(scene_.surface, measure::all_walls(scene_.surface)),
          scales_(analysis::measure_pieces(scene_.surface)) {
        for (const analysis::PieceScale& piece : scales_.pieces)
            widest_on_wall_ = std::max(widest_on_wall_, on_wall_share * piece.detail);
        for (const std::string& text : texts) {
            Tokenizer words(text, flag, scene.unit);
            SizeRule& rule = rules_.emplace_back(SizeRule{words.length()});
            if (words.take("growing")) {
                read_layer(words, rule, progress);
                continue;
            }
            words.take("in");
            rule.holds = read_rule(words, scene_, progress, &rule.spots);
        }
    }

    double at(const Vec3& point) const {
        std::optional<Place> place;
        double size = Box::infinity;
        for (const SizeRule& rule : rules_) {
            if (rule.length >= size) continue;
            if (rule.walls) {
                const auto wall = rule.walls->nearest(point, (size - rule.length) / rule.rate);
                if (wall) size = rule.length + rule.rate * wall->distance;
                continue;
            }
            if (!place) place = place_of(point);
            if (rule.holds(*place)) size = rule.length;
            for (const Spot& spot : rule.spots) size = size_round(spot, rule, point, size);
        }
        return size;
    }

private:
    void read_layer(Tokenizer& words, SizeRule& rule, const Progress& progress) const {
        rule.rate = words.numbers(1)[0];
        if (!(rule.rate > 0)) words.fail("the rate of growth must be above 0");
        words.expect("from");
        const measure::WallSet chosen =
            chosen_walls(read_rule(words, scene_, progress), scene_, progress);
        if (std::ranges::count(chosen, 1) == 0) words.fail("the rule chooses no wall to grow from");
        rule.walls = std::make_shared<const measure::WallIndex>(scene_.surface, chosen);
    }

    /// The size that a spot asks for at a point near it, or `known` if that is smaller. The rule
    /// may hold in only a part of the spot, such as a wall that runs through it, so several points
    /// are tried.
    double size_round(const Spot& spot, const SizeRule& rule, const Vec3& point,
                      double known) const {
        const auto size_from = [&](const Vec3& source) {
            return rule.length + spot_gradation * distance(point, source);
        };
        const Vec3 nearest = nearest_within(spot, point);
        if (size_from(nearest) >= known) return known;
        for (const Vec3& source : {nearest, spot.core.centre()}) {
            if (rule.holds(place_of(source))) return std::min(known, size_from(source));
            const auto wall = walls_.nearest(source, spot.radius + spot.core.diagonal() / 2);
            if (!wall) continue;
            const Vec3 foot = closest_on_triangle(source, scene_.surface.points(wall->triangle));
            if (rule.holds({foot, wall->triangle})) return std::min(known, size_from(foot));
        }
        return known;
    }

    Place place_of(const Vec3& point) const {
        const auto near = walls_.nearest(point, widest_on_wall_);
        if (near &&
            near->distance <=
                on_wall_share * scales_.at(scene_.surface.vertices(near->triangle)[0]).detail)
            return {point, near->triangle};
        return {.point = point, .region = walls_.region_at(point)};
    }

    Scene scene_;  // to which the rules refer
    measure::WallIndex walls_;
    analysis::Scales scales_;
    double widest_on_wall_ = 0;
    std::vector<SizeRule> rules_;
};

}  // namespace

SizeField local_sizes(const std::vector<std::string>& texts, const std::string& flag,
                      const Scene& scene, const Progress& progress) {
    if (texts.empty()) return {};
    return [sizes = std::make_shared<const SizeRules>(texts, flag, scene, progress)](
               const Vec3& p) { return sizes->at(p); };
}

}  // namespace tomomesh::rules
