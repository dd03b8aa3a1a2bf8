#pragma once

#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/molecules/assemblies.hpp"

namespace tomomesh::io {

/// What a line of a file says about one atom.
struct AtomRecord {
    Vec3 position{};
    bool hetero = false;
    std::optional<double> radius{};  // if not given, it follows from the next three
    std::string_view name{};
    std::string_view residue{};
    std::string_view element{};

    std::string_view chain{};
    std::string_view sequence{};   // the residue's number in its chain
    std::string_view alternate{};  // the letter of its location, if it has several
    double occupancy = 1;
};

/// Gathers one structure from the atoms of a PDB, PQR or mmCIF file: one model, with each residue
/// in its most occupied location. The input's part may name another model, as "model2", all of
/// them, as "models", or an assembly, as "assembly1".
class AtomList {
public:
    explicit AtomList(const Input& input) : input_(input) {}

    Assemblies assemblies;

    /// The atoms that follow belong to the model of this name.
    void begin_model(const std::string& name);

    /// Returns false, and leaves it out, if its position or radius is impossible.
    bool add(const AtomRecord& record);
    bool empty() const { return models_.empty(); }

    /// @throws InputError if the part names nothing in the file.
    Scene finish();

private:
    /// One residue in one of its alternate locations.
    struct Location {
        std::string chain{};
        std::vector<Atom> atoms{};
        double occupancy = 0;  // the sum over the atoms
    };

    void choose_locations(std::vector<Finding>& notes);
    std::vector<Atom> atoms_of_part(std::vector<Finding>& notes) const;

    const Input& input_;
    std::string model_ = "1";
    std::string first_model_;
    std::set<std::string> models_;  // that have atoms
    std::map<std::string, std::vector<Atom>> chains_;
    std::map<std::string, std::map<std::string, Location>> locations_;  // by residue and letter
    std::size_t unlisted_ = 0;
};

}  // namespace tomomesh::io
