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

/// Parses the remaining words as a rule. If `spots` is not null, it receives the rule's boxes and
/// balls. The scene must outlive the rule, and must not change.
/// @throws UsageError if the words are not a rule; InputError if the scene lacks what they name.
Rule read_rule(Tokenizer& words, const Scene& scene, const Progress& progress,
               std::vector<Spot>* spots = nullptr);
Rule read_rule(const std::string& text, const std::string& flag, const Scene& scene,
               const Progress& progress);

/// These two flag, by index, the triangles or tetrahedra at whose centres the rule holds.
measure::WallSet chosen_walls(const Rule& rule, const Scene& scene, const Progress& progress);
std::vector<char> chosen_tets(const Rule& rule, const Scene& scene, const Progress& progress);

/// Looks up regions. An exact name wins. Otherwise `name` is a pattern, in which "*" stands for any
/// text, and is matched against each region's name and object. If nothing matches, it is read as a
/// region's number.
/// @throws InputError if there is none.
std::set<RegionId> regions_named(const Legend& legend, const std::string& name);

}  // namespace tomomesh::rules
