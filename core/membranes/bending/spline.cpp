#include "tomomesh/membranes/bending/spline.hpp"

#include <Eigen/Cholesky>
#include <Eigen/QR>

namespace tomomesh::membranes {
namespace {

// The spline is the mean of a Gaussian process, and these are its standard deviations. Normals
// count for little, since smoothing flattens a narrow strip of membrane.

/// The noise of a site's place, in voxels, and of the direction of its normal, in radians.
constexpr double position_noise = 0.1;
constexpr double normal_noise = 0.2;

/// The noise of a pen stroke is this many times as large, since a stroke gives no slope across its
/// slice.
constexpr double pen_noise_factor = 5;

/// The slope along the normal is about 1, and varies this much over an ellipsoid.
constexpr double slope_noise = 0.4;

/// The standard deviation of the quadric's coefficients from those of a sphere. This prior closes
/// the wall in a direction about which the sites say nothing, as along a straight tube.
constexpr double quadric_spread = 0.5;

/// The value at a point or, if there is a direction, the slope along that.
struct Observation {
    std::size_t centre = 0;
    Vec3 at{};
    Vec3 along{};
    double value = 0;
    double noise = 0;

    bool is_slope() const { return along != Vec3{}; }
};

using Monomials = Eigen::Matrix<double, 1, 10>;

/// The four linear terms, then the six quadratic ones, scaled so that no rotation changes their sum
/// of squares.
Monomials monomials(const Vec3& p) {
    const double r = std::numbers::sqrt2;
    return (Monomials() << 1, p.x, p.y, p.z, p.x * p.x, p.y * p.y, p.z * p.z, r * p.x * p.y,
            r * p.y * p.z, r * p.z * p.x)
        .finished();
}

/// A central difference is exact for quadratic terms.
Monomials monomials(const Observation& o) {
    if (!o.is_slope()) return monomials(o.at);
    return (monomials(o.at + o.along) - monomials(o.at - o.along)) / 2;
}

/// The kernel r^3, differentiated once for each observation that is a slope.
double covariance(const Observation& a, const Observation& b) {
    const Vec3 d = a.at - b.at;
    const double r = norm(d);
    if (r == 0) return 0;
    if (a.is_slope() && b.is_slope())
        return -3 * (r * dot(a.along, b.along) + dot(d, a.along) * dot(d, b.along) / r);
    return a.is_slope() || b.is_slope() ? 3 * r * dot(d, a.along - b.along) : r * r * r;
}

Eigen::Map<const Eigen::ArrayXd> as_array(const std::vector<double>& values) {
    return {values.data(), std::ssize(values)};
}

}  // namespace

Spline::Spline(const std::vector<MidSample>& sites, const std::vector<InnerPoint>& inner,
               double roughness)
    : roughness_(roughness) {
    const auto count = static_cast<double>(sites.size());
    for (const MidSample& site : sites) centre_ += site.position / count;
    for (const MidSample& site : sites) size_ += squared_norm(site.position - centre_) / count;
    size_ = std::max(site_spacing, std::sqrt(size_));

    std::vector<Observation> rows;
    const auto add_centre = [&](const Vec3& p, double value, double noise) {
        rows.push_back({terms_[0].size(), scaled(p), {}, value / size_, noise / size_});
        for (std::size_t i = 0; i < terms_.size(); ++i)
            terms_[i].push_back(i < 3 ? rows.back().at[i] : 0);
    };
    for (const MidSample& site : sites) {
        const double factor = site.is_drawn ? pen_noise_factor : 1;
        add_centre(site.position, 0, factor * position_noise);
        const Observation value = rows.back();
        const Vec3 tangent = perpendicular(site.normal);
        for (const Vec3& along : {tangent, cross(site.normal, tangent)})
            rows.push_back({value.centre, value.at, along, 0, factor * normal_noise});
        rows.push_back({value.centre, value.at, site.normal, 1, slope_noise});
    }
    for (const InnerPoint& point : inner) add_centre(point.position, -point.depth, position_noise);

    const Eigen::Index n = std::ssize(rows);
    const auto row = [&](Eigen::Index i) -> const Observation& {
        return rows[static_cast<std::size_t>(i)];
    };
    Monomials quadric;
    quadric << 0, 0, 0, 0, 0.5, 0.5, 0.5, 0, 0, 0;  // the sphere that is expected without sites
    Eigen::MatrixXd basis(n, 10);
    Eigen::VectorXd values(n);
    for (Eigen::Index i = 0; i < n; ++i) {
        basis.row(i) = monomials(row(i));
        values[i] = row(i).value - basis.row(i).dot(quadric);
    }
    const Eigen::MatrixXd quadratic = quadric_spread * basis.rightCols(6);
    Eigen::MatrixXd system = quadratic * quadratic.transpose();
    for (Eigen::Index j = 0; j < n; ++j) {
        for (Eigen::Index i = j; i < n; ++i)
            system(j, i) = system(i, j) += roughness * roughness * covariance(row(i), row(j));
        system(j, j) += row(j).noise * row(j).noise;
    }

    // The linear terms are free. On the weights that cancel them, the system is positive definite.
    const Eigen::HouseholderQR<Eigen::MatrixXd> linear(basis.leftCols(4));
    Eigen::MatrixXd turned = system;
    turned.applyOnTheLeft(linear.householderQ().adjoint());
    turned.applyOnTheRight(linear.householderQ());
    const Eigen::LLT<Eigen::MatrixXd> factors(turned.bottomRightCorner(n - 4, n - 4));
    Eigen::VectorXd weights = linear.householderQ().adjoint() * values;
    weights.head(4).setZero();
    weights.tail(n - 4) = factors.solve(Eigen::VectorXd(weights.tail(n - 4)));
    weights.applyOnTheLeft(linear.householderQ());
    log_likelihood_ = -weights.dot(values) / 2 - factors.matrixLLT().diagonal().array().log().sum();

    quadric.head(4) += linear.solve(Eigen::VectorXd(values - system * weights)).transpose();
    quadric.tail(6) += quadric_spread * weights.transpose() * quadratic;
    std::ranges::copy(quadric, quadric_.begin());
    for (Eigen::Index i = 0; i < n; ++i) {
        const double weight = roughness * roughness * weights[i];
        if (!row(i).is_slope()) terms_[3][row(i).centre] = weight;
        for (std::size_t axis = 0; axis < 3; ++axis)
            terms_[4 + axis][row(i).centre] -= 3 * weight * row(i).along[axis];
    }
}

Spline Spline::most_likely(const std::vector<MidSample>& sites,
                           const std::vector<InnerPoint>& inner) {
    Spline best(sites, inner, usual_roughness);
    // The likelihood has one peak, which is sought in up to three steps to either side.
    for (const double step : {3.0, 1.0 / 3}) {
        int taken = 0;
        for (; taken < 3; ++taken) {
            Spline next(sites, inner, usual_roughness * std::pow(step, taken + 1));
            if (!(next.log_likelihood_ > best.log_likelihood_)) break;
            best = std::move(next);
        }
        if (taken > 0) break;
    }
    return best;
}

double Spline::operator()(const Vec3& p) const {
    const Vec3 q = scaled(p);
    const auto x = q.x - as_array(terms_[0]);
    const auto y = q.y - as_array(terms_[1]);
    const auto z = q.z - as_array(terms_[2]);
    const auto square = x * x + y * y + z * z;
    const auto slopes = x * as_array(terms_[4]) + y * as_array(terms_[5]) + z * as_array(terms_[6]);
    return size_ * ((square.sqrt() * (square * as_array(terms_[3]) + slopes)).sum() +
                    monomials(q).dot(Monomials(quadric_.data())));
}

Vec3 Spline::gradient(const Vec3& p) const {
    const Vec3 q = scaled(p);
    Vec3 sum;
    for (std::size_t i = 0; i < terms_[0].size(); ++i) {
        const Vec3 d = q - Vec3{terms_[0][i], terms_[1][i], terms_[2][i]};
        const Vec3 slopes{terms_[4][i], terms_[5][i], terms_[6][i]};
        const double r = norm(d);
        if (r > 0) sum += (3 * r * terms_[3][i] + dot(d, slopes) / r) * d + r * slopes;
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
        Observation slope{.at = q};
        slope.along[axis] = 1;
        sum[axis] += monomials(slope).dot(Monomials(quadric_.data()));
    }
    return sum;
}

}  // namespace tomomesh::membranes
