// The STAR format (Hall 1991), with the tags of RELION (Scheres 2012; Burt et al. 2024).

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "tomomesh/io/molecules/cif_table.hpp"
#include "tomomesh/io/points/point_table.hpp"
#include "tomomesh/io/stream/scanner.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

/// The particles' own columns, and those of their optics groups.
class Particles {
public:
    Particles(const Input& input, const StarLoop& own, const StarLoop* optics)
        : input_(input), own_(own), optics_(optics) {}

    /// Null if the row has no such value.
    const std::string* text(const std::string& tag, std::size_t row) const {
        if (own_.contains(tag)) return &own_.at(tag).at(row);
        if (optics_ == nullptr || !optics_->contains(tag)) return nullptr;
        const std::vector<std::string>& values = optics_->at(tag);
        if (!own_.contains(group) || !optics_->contains(group)) return values.data();
        const std::vector<std::string>& groups = optics_->at(group);
        const auto found = std::ranges::find(groups, own_.at(group).at(row));
        return found == groups.end() ? nullptr
                                     : &values.at(static_cast<std::size_t>(found - groups.begin()));
    }

    double number(const std::string& tag, std::size_t row) const {
        const std::string* word = text(tag, row);
        const std::optional<double> value = word == nullptr ? 0 : parse_number(*word);
        if (!value || !is_coordinate(*value)) {
            input_.fail_at(fmt::format("particle {}", row + 1),
                           fmt::format("{} is {}, which is not a number", tag, excerpt(*word)));
        }
        return *value;
    }

    Vec3 vector(const std::string& start, const std::string& end, std::size_t row) const {
        return {number(start + "x" + end, row), number(start + "y" + end, row),
                number(start + "z" + end, row)};
    }

    EulerAngles angles(const std::string& start, std::size_t row) const {
        return {number(start + "rot", row), number(start + "tilt", row),
                number(start + "psi", row)};
    }

    /// Coordinates count the pixels of the tilt series, where there is one, and else of the images.
    double pixel_size(std::size_t row) const {
        constexpr double angstroms_per_micron = 1e4;
        for (const char* tag :
             {"_rlntomotiltseriespixelsize", "_rlnpixelsize", "_rlnimagepixelsize"}) {
            if (number(tag, row) > 0) return number(tag, row);
        }
        const double magnification = number("_rlnmagnification", row);
        return magnification > 0
                   ? angstroms_per_micron * number("_rlndetectorpixelsize", row) / magnification
                   : 0;
    }

private:
    static constexpr const char* group = "_rlnopticsgroup";

    const Input& input_;
    const StarLoop& own_;
    const StarLoop* optics_;
};

/// Tags are the same in either case.
std::vector<StarLoop> loops_in(const Input& input) {
    std::vector<StarLoop> loops;
    if (const std::optional<CifFault> fault = read_star_loops(to_utf8(input.text()), loops))
        input.fail_at("line " + fault->line, "this is not a STAR file: " + fault->cause);
    for (StarLoop& loop : loops) {
        for (auto& [tag, values] : std::exchange(loop, {}))
            loop[lower_case(tag)] = std::move(values);
    }
    return loops;
}

}  // namespace

PointTable read_star_points(const Input& input) {
    const std::vector<StarLoop> loops = loops_in(input);
    const auto has_axes = [](const StarLoop& loop, const std::string& start,
                             const std::string& end) {
        return loop.contains(start + "x" + end) && loop.contains(start + "y" + end) &&
               loop.contains(start + "z" + end);
    };
    const auto own = std::ranges::find_if(loops, [&](const StarLoop& loop) {
        return has_axes(loop, "_rlncoordinate", "") ||
               has_axes(loop, "_rlncenteredcoordinate", "angst");
    });
    if (own == loops.end()) {
        input.fail(
            "no particle has rlnCoordinateX, Y and Z, or rlnCenteredCoordinateXAngst, Y and Z",
            "Give the file of the particles, as picked in the tomogram.");
    }
    const auto optics = std::ranges::find_if(loops, [&](const StarLoop& loop) {
        return &loop != &*own && loop.contains("_rlnopticsgroup");
    });
    const Particles particles(input, *own, optics == loops.end() ? nullptr : &*optics);
    const bool centred = !has_axes(*own, "_rlncoordinate", "");
    PointTable table{{}, centred ? "angstrom" : "", !centred, centred};
    for (std::size_t i = 0; i < own->begin()->second.size(); ++i) {
        const std::string* name = particles.text("_rlntomoname", i);
        if (name == nullptr) name = particles.text("_rlnmicrographname", i);
        table.rows.push_back({centred ? particles.vector("_rlncenteredcoordinate", "angst", i)
                                      : particles.vector("_rlncoordinate", "", i),
                              centred ? Vec3{} : particles.vector("_rlnorigin", "", i),
                              particles.vector("_rlnorigin", "angst", i), particles.pixel_size(i),
                              particles.angles("_rlnangle", i),
                              particles.angles("_rlntomosubtomogram", i),
                              name != nullptr ? *name : ""});
    }
    return table;
}

PointTable read_points(const Input& input) {
    const bool is_star = equal_ignoring_case(input.path().extension().string(), ".star") ||
                         input.opening_contains("_rln");
    return is_star ? read_star_points(input) : read_csv_points(input);
}

}  // namespace tomomesh::io
