#include "tomomesh/membranes/bending/completion.hpp"

#include "tomomesh/membranes/bending/zero_set.hpp"

namespace tomomesh::membranes {
namespace {

/// A membrane ends near a side if it is within this share of the box's least width.
constexpr double near_share = 0.2;

/// A spline that is not a quadric bulges too far across a wide gap. The wall is therefore moved
/// inwards by this factor times the spline's roughness times the distance from the membrane, but by
/// at most the spacing of the sites.
constexpr double tension = 0.45;

/// The winding number of an open tube at the tip of a hemispherical cap on its end.
constexpr double cap_winding = 0.25;

/// A slit ends where its winding number has fallen to this share of the value inside the slit. That
/// happens just past its rims.
constexpr double slit_winding = 0.42;

std::vector<MidSample> first_landmarks(const SeenWall& seen, std::size_t count) {
    const auto first = std::span(seen.landmarks).first(std::min(count, seen.landmarks.size()));
    return {first.begin(), first.end()};
}

/// The landmarks that a spline is fitted to: one for every few sites, but enough for a quadric.
std::vector<MidSample> sites_to_fit(const SeenWall& seen) {
    std::vector<MidSample> sites =
        first_landmarks(seen, std::max<std::size_t>(32, seen.sites.size() / 8));
    // A pressed wall meets the free wall in a crease, beyond which a spline would bulge.
    if (std::ranges::count_if(sites, &MidSample::is_pressed) < std::ssize(sites) / 2)
        std::erase_if(sites, std::mem_fn(&MidSample::is_pressed));
    return sites;
}

/// The landmarks of one half of a double membrane that run along the other half, each with its
/// depth inside the other half. Landmarks on cristae are left out, since they lie much deeper than
/// most, or face another way.
std::vector<std::pair<MidSample, double>> parallel_landmarks(const SeenWall& seen,
                                                             const WholeWall& partner) {
    std::vector<std::pair<MidSample, double>> parallel;
    std::vector<double> gaps;
    for (const MidSample& site : seen.landmarks) {
        const MidSample& across =
            partner.sites[*partner.index.nearest(site.position, Box::infinity)];
        if (dot(site.normal, across.normal) < parallel_cosine) continue;
        parallel.emplace_back(
            site, gaps.emplace_back(dot(across.position - site.position, across.normal)));
    }
    if (gaps.empty()) return {};
    const double usual = quantile(gaps, 0.5);
    std::erase_if(parallel, [&](const auto& row) {
        const bool is_on_crista = usual > 0 && row.second > 2 * usual;
        return is_on_crista || row.second * usual < 0;
    });
    return parallel;
}

/// The sites to fit for one half of a double membrane: the seen sites that run along the other
/// half, and new sites where this half was not seen. The new sites keep the gap of the nearest seen
/// sites, by Shepard interpolation.
std::vector<MidSample> sites_along(const WholeWall& partner, const SeenWall& seen,
                                   const ClosingBox& box) {
    const auto parallel = parallel_landmarks(seen, partner);
    if (parallel.empty()) return sites_to_fit(seen);
    std::vector<MidSample> sites;
    std::vector<double> weights(parallel.size(), 2);  // so that seen sites are preferred
    sites.reserve(parallel.size());
    for (const auto& [site, gap] : parallel) sites.push_back(site);
    const bool is_outer = parallel.front().second < 0;
    std::vector<MidSample> guides;
    std::ranges::copy_if(partner.sites, std::back_inserter(guides), [&](const MidSample& site) {
        // Beyond the box, the other half has only a lid, which is no membrane to follow.
        if (!box.solid.contains(site.position)) return false;
        // An outer membrane does not follow the inner one into its cristae.
        const Vec3 radial = normalized(site.position - partner.moments.centre());
        const bool is_inferred = &site >= partner.sites.data() + partner.seen;
        return site.area > 0 && (!is_outer || is_inferred || dot(radial, site.normal) > 0.5);
    });
    for (MidSample site : spread_out(guides, Spline::most_sites / 2)) {
        double sum = 0;
        double total = 0;
        for (const auto& [other, gap] : parallel) {
            const double weight = std::pow(squared_norm(other.position - site.position) + 1, -2);
            sum += weight * gap;
            total += weight;
        }
        site.position -= sum / total * site.normal;
        if (seen.index.nearest(site.position, std::abs(sum / total))) continue;
        sites.push_back(site);
        weights.push_back(1);
    }
    return spread_out(sites, Spline::most_sites, weights);
}

/// Fits a spline whose wall holds the inner points. Points that are left outside are added as
/// constraints, a few of the worst at a time.
Spline fit_round(const std::vector<MidSample>& sites, std::vector<InnerPoint> waiting) {
    std::vector<InnerPoint> held;
    Spline spline = Spline::most_likely(sites, held);
    for (std::size_t round = 1; round <= 4; ++round) {
        const auto excess = [&](const InnerPoint& point) {
            return spline(point.position) + point.depth / 2;
        };
        std::vector<std::pair<double, std::size_t>> worst;
        worst.reserve(waiting.size());
        for (std::size_t i = 0; i < waiting.size(); ++i) worst.emplace_back(excess(waiting[i]), i);
        std::ranges::sort(worst, std::greater{});
        if (worst.empty() || worst.front().first < 0) break;
        for (const auto& [by, i] : std::span(worst).first(std::min(worst.size(), round * round))) {
            const auto is_near = [&](const InnerPoint& other) {
                return distance(other.position, waiting[i].position) < other.depth;
            };
            if (by > 0 && std::ranges::none_of(held, is_near)) held.push_back(waiting[i]);
        }
        spline = Spline::most_likely(sites, held);
    }
    return spline;
}

/// The wide and well seen part of a body. `radius` is half the distance across the body along a
/// normal, and `winding` is the winding number of the seen wall at that middle point.
struct Core {
    double radius = 0;
    double winding = 0;
};

Core core_of(const Spline& spline, const SeenWall& seen, const WindingNumber& winding) {
    std::vector<double> radii;
    std::vector<double> windings;
    for (const MidSample& site : first_landmarks(seen, 32)) {
        double depth = site_spacing;
        while (depth < seen.bounds.diagonal() && spline(site.position - depth * site.normal) < 0)
            depth *= 1.1;
        radii.push_back(depth / 2);
        windings.push_back(winding(site.position - depth / 2 * site.normal));
    }
    return {quantile(radii, 0.75), std::min(1.0, quantile(windings, 0.75))};
}

/// Whether a point lies in a gap of the membrane. A spline follows only the rough shape of a
/// folded membrane, so it may also pass over the membrane, or across the mouth of a fold.
bool lies_past_rim(const Vec3& p, const MidSample& nearest, const SeenWall& seen) {
    const Vec3 chord = p - nearest.position;
    const double aside = norm(chord - dot(chord, nearest.normal) * nearest.normal);
    if (nearest.is_drawn) return true;
    if (nearest.is_rim() ? dot(chord, nearest.outward) < 0 : aside < site_spacing) return false;
    return seen.rims.nearest(p, norm(chord) + site_spacing).has_value();
}

/// Traces the unseen parts of one body's wall.
struct WallTracer {
    const SeenWall& seen;
    const Spline& spline;
    const std::vector<MidSample>& fitted;
    const ClosingBox& box;
    Box domain;
    double step = 0;
    double pull_rate = 0;

    /// The sites on the zero set of the larger of the spline and `limit`, as far as `goes_on`
    /// allows.
    template <class Limit, class GoesOn>
    std::vector<MidSample> trace(const Limit& limit, const GoesOn& goes_on) const {
        const auto function = [&](const Vec3& p) {
            const double value = spline(p);
            return value > step ? value : std::max(value, limit(p));
        };
        std::vector<MidSample> sites;
        trace_zero_set(function, step, domain, positions_of(fitted), [&](const LatticeCell& cell) {
            MidSample site{.position = step * cell.crossing(), .normal = normalized(cell.slope())};
            const MidSample& nearest = seen.nearest(site.position);
            if (!goes_on(site.position, nearest)) return false;
            if (box.solid.contains(site.position) && !lies_past_rim(site.position, nearest, seen))
                return true;
            move_onto_spline(site, nearest);
            site.area = step * step * std::max(0.0, dot(cell.vector_area(), site.normal));
            sites.push_back(site);
            return true;
        });
        return sites;
    }

    /// Moves an inferred site from the lattice onto the spline. The spline is exact only at its
    /// landmarks, so its error at the nearest rim is subtracted, fading with distance.
    void move_onto_spline(MidSample& site, const MidSample& rim) const {
        const Vec3 slope = spline.gradient(site.position);
        double height = spline(site.position);
        if (std::abs(height) > norm(slope) * step / 4 ||
            dot(normalized(slope), site.normal) < parallel_cosine)
            return;  // here the wall follows the box or the winding limit
        site.normal = normalized(slope);
        const double apart = std::sqrt(seen.moments.area / static_cast<double>(fitted.size()));
        if (dot(site.normal, rim.normal) > parallel_cosine && !rim.is_drawn)
            height -=
                spline(rim.position) * std::exp(-distance(site.position, rim.position) / apart);
        const double pull =
            std::min(site_spacing, pull_rate * distance(site.position, rim.position));
        site.position -= (std::clamp(height / norm(slope), -step, step) + pull) * site.normal;
    }
};

/// The spline of an inner membrane passes over the mouths of its cristae. Inferred sites that have
/// a crista's lumen just behind them would give the crista a thin and ragged lid, so they are
/// dropped.
void open_mouths_of_folds(WholeWall& wall) {
    const WindingNumber winding(wall.sites);
    const auto is_lid = [&](const MidSample& site) {
        return winding(site.position - 2 * site_spacing * site.normal) < wall.level;
    };
    const auto inferred = wall.sites.begin() + static_cast<std::ptrdiff_t>(wall.seen);
    wall.sites.erase(std::remove_if(inferred, wall.sites.end(), is_lid), wall.sites.end());
}

PointIndex index_of_strokes(const SeenWall& seen) {
    std::vector<Vec3> drawn;
    for (const MidSample& site : seen.sites) {
        if (site.is_drawn) drawn.push_back(site.position);
    }
    return PointIndex(std::move(drawn));
}

void measure_whole(const SeenWall& seen, const ClosingBox& box, WholeWall& wall) {
    double all = 0;
    for (const MidSample& site : wall.sites) {
        wall.moments.add(site);
        wall.bounds.add(site.position);
        if (box.solid.contains(site.position)) all += site.area;
    }
    for (const MidSample& site : seen.sites)
        wall.seen_share += box.solid.contains(site.position) ? site.area : 0;
    if (all > 0) wall.seen_share /= all;
    wall.index = PointIndex(positions_of(wall.sites));
    wall.winding = WindingNumber(wall.sites);
}

}  // namespace

ClosingBox::ClosingBox(Polytope sides) : solid(std::move(sides)), reach(Box::infinity) {
    const std::vector<Vec3> corners = solid.corners();
    for (const Vec3& corner : corners) bounds.add(corner);
    for (const HalfSpace& side : solid.sides) {
        double width = 0;
        for (const Vec3& corner : corners) width = std::max(width, -side.excess(corner));
        reach = std::min(reach, std::max(near_share * width, margin));
    }
}

bool ClosingBox::carries_on(const Vec3& rim, const Vec3& point) const {
    return std::ranges::any_of(solid.sides,
                               [&](const HalfSpace& side) { return carries_on(rim, point, side); });
}

bool ClosingBox::carries_on(const Vec3& rim, const Vec3& point, const HalfSpace& side) const {
    return side.excess(rim) > -reach && 2 * dot(point - rim, side.normal) > distance(point, rim);
}

double winding_in_slit(const SeenWall& seen, double gap) {
    const WindingNumber winding(seen.sites);
    std::vector<double> windings;
    windings.reserve(seen.landmarks.size());
    for (const MidSample& site : seen.landmarks)
        windings.push_back(winding(site.position - gap / 2 * site.normal));
    return std::min(1.0, quantile(windings, 0.75));
}

WholeWall complete_slit(const SeenWall& seen, double gap, const ClosingBox& box) {
    WholeWall wall{.step = site_spacing, .level = slit_winding * winding_in_slit(seen, gap)};
    const auto is_faced = [&](std::size_t i, std::vector<MidSample>& faced) {
        bool found = false;
        const MidSample& site = seen.sites[i];
        seen.index.for_each_near(
            site.position - gap * site.normal, 2 * gap, [&](std::uint32_t other) {
                found = found || dot(seen.sites[other].normal, site.normal) < 0;
            });
        if (found) faced.push_back(site);
    };
    wall.sites = parallel_collect<MidSample>(seen.sites.size(), is_faced);
    wall.seen = wall.sites.size();
    for (std::size_t i = 0; i < wall.seen; ++i) {
        for (const HalfSpace& side : box.solid.sides) {
            const MidSample rim = wall.sites[i];
            const Vec3 along = normalized(side.normal - dot(side.normal, rim.normal) * rim.normal);
            const double width = dot(along, rim.outward);
            if (width <= 0 || !box.carries_on(rim.position, rim.position + along, side)) continue;
            const double length = (ClosingBox::margin + gap / 2 - side.excess(rim.position)) /
                                  dot(along, side.normal);
            for (int n = 1; n * site_spacing < length; ++n) {
                const Vec3 p = rim.position + n * site_spacing * along;
                if (n > 1 && seen.index.nearest(p, site_spacing))
                    break;  // the rim is that of a hole
                wall.sites.push_back({.position = p,
                                      .normal = rim.normal,
                                      .area = width * site_spacing * site_spacing});
            }
        }
    }
    measure_whole(seen, box, wall);
    return wall;
}

WholeWall complete_wall(const SeenWall& seen, const Surroundings& surroundings,
                        const ClosingBox& box, const Progress& progress) {
    const std::vector<MidSample> fitted = surroundings.partner != nullptr
                                              ? sites_along(*surroundings.partner, seen, box)
                                              : sites_to_fit(seen);
    const Spline spline = fit_round(fitted, surroundings.inner);
    WindingNumber winding(seen.sites);
    const Core core = core_of(spline, seen, winding);
    WallTracer tracer{
        seen, spline,      fitted,
        box,  seen.bounds, std::clamp(core.radius / 8, site_spacing, 2 * ClosingBox::margin)};
    if (surroundings.partner == nullptr)
        tracer.pull_rate = tension * std::min(spline.roughness(), Spline::usual_roughness);
    for (const MidSample& site : fitted) tracer.domain.add(site.position);
    for (const InnerPoint& point : surroundings.inner) tracer.domain.add(point.position);
    tracer.domain = box.solid.sides.empty()
                        ? tracer.domain.padded(tracer.domain.diagonal())
                        : box.bounds.padded(ClosingBox::margin + 2 * tracer.step);
    const auto past_box = [&](const Vec3& p) {
        return box.solid.excess(p) - std::max(ClosingBox::margin, tracer.step);
    };

    const bool is_limited =
        !surroundings.is_open && surroundings.partner == nullptr && surroundings.inner.empty();
    if (is_limited && !box.solid.sides.empty()) {
        // The part of the wall that the box has cut off counts as seen.
        std::vector<MidSample> known =
            tracer.trace(past_box, [&](const Vec3& p, const MidSample& nearest) {
                return distance(p, nearest.position) < tracer.step ||
                       box.carries_on(nearest.position, p);
            });
        known.insert(known.end(), seen.sites.begin(), seen.sites.end());
        winding = WindingNumber(known);
    }
    // The better a body was seen, the less of it can be missing, so the limit rises steeply with
    // the winding number of its core.
    const double least = cap_winding * std::pow(core.winding, 3);
    // Just outside a stroke of the pen the winding number is negative, and would cut notches.
    const PointIndex strokes = index_of_strokes(seen);
    const auto limit = [&](const Vec3& p) {
        if (!is_limited || strokes.nearest(p, core.radius / 2)) return past_box(p);
        // The winding number changes by about 1 over the body's width.
        return std::max(past_box(p), 2 * core.radius * (least - winding(p)));
    };
    WholeWall wall{.step = tracer.step};
    std::ranges::copy_if(seen.sites, std::back_inserter(wall.sites),
                         [](const MidSample& site) { return !site.is_drawn; });
    wall.seen = wall.sites.size();
    const auto unless_cancelled = [&](const Vec3&, const MidSample&) {
        progress.check();
        return true;
    };
    std::ranges::copy(tracer.trace(limit, unless_cancelled), std::back_inserter(wall.sites));
    if (surroundings.partner != nullptr) open_mouths_of_folds(wall);
    measure_whole(seen, box, wall);
    return wall;
}

}  // namespace tomomesh::membranes
