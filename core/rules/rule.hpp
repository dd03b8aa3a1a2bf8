#pragma once

#include <set>

#include "tomomesh/base/progress.hpp"
#include "tomomesh/measure/wall_index.hpp"
#include "tomomesh/model/scene.hpp"
#include "tomomesh/rules/tokenizer.hpp"

// Rules choose places by what they are and where they lie, so that they carry over to another cell.
//
//   expression = term {"or" term}
//   term       = factor {"and" factor}
//   factor     = "not" factor | "(" expression ")" | "within" LENGTH "of" factor
//              | "region" NAME | "marker" NAME | "box" 6 NUMBERS | "ball" 4 NUMBERS
//              | "field" NAME ("<" | ">") NUMBER | "inferred" | NAME

namespace tomomesh::rules {

/// A point on a wall, in a tetrahedron, or merely in a region.
struct Place {
    Vec3 point{};
    Triangle triangle{};  // of the surface
    Tet tet{};
    RegionId region = outside;  // unless it is on a wall
};

/// May be called from many threads at once.
using Rule = std::function<bool(const Place&)>;

/// A box or a ball that a rule names: the points within `radius` of `core`.
struct Spot {
    Box core;
    double radius = 0;
};

/// Reads the rest of the words, and lists their `spots` if asked. The scene must outlive the rule,
/// unchanged.
/// @throws UsageError if they are no rule; InputError if the scene lacks what they name.
Rule read_rule(Tokenizer& words, const Scene& scene, const Progress& progress,
               std::vector<Spot>* spots = nullptr);
Rule read_rule(const std::string& text, const std::string& flag, const Scene& scene,
               const Progress& progress);

/// Triangles and tetrahedra count by their centres. The flags are by index.
measure::WallSet chosen_walls(const Rule& rule, const Scene& scene, const Progress& progress);
std::vector<char> chosen_tets(const Rule& rule, const Scene& scene, const Progress& progress);

/// The region of this name; failing that, those whose name or object matches, where "*" stands for
/// any text; failing that, the one of this number.
/// @throws InputError if there is none.
std::set<RegionId> regions_named(const Legend& legend, const std::string& name);

}  // namespace tomomesh::rules
