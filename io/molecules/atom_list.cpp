#include "tomomesh/io/molecules/atom_list.hpp"

#include <fmt/core.h>

#include "tomomesh/io/imaging/array_image.hpp"
#include "tomomesh/io/molecules/cif_table.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

constexpr double unlisted_radius = 1;  // angstrom; GAMer gives hydrogen this too

bool is_among(std::string_view word, std::string_view list) {
    return list.find(fmt::format(" {} ", word)) != std::string_view::npos;
}

/// The radii that GAMer gives the heavy atoms of the twenty amino acids.
std::optional<double> gamer_radius(std::string_view residue, std::string_view atom) {
    const bool is_amino_acid = is_among(
        residue,
        " ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL ");
    if (!is_amino_acid || atom.empty() || atom == "OXT") return {};
    if (atom[0] == 'N') return 1.625;
    if (atom[0] == 'S') return 1.775;
    if (atom[0] == 'O') return atom == "OH" ? 1.535 : (atom.starts_with("OG") ? 1.56 : 1.48);
    if (atom[0] != 'C') return {};
    const std::string both = fmt::format("{}:{}", residue, atom);
    if (atom == "C" || is_among(both, " ASN:CG ASP:CG GLN:CD GLU:CD ")) return 1.875;
    if (both == "ARG:CZ") return 1.125;
    const bool in_ring = is_among(residue, " HIS PHE TRP TYR ") && !is_among(atom, " CA CB ");
    return in_ring ? 1.775 : 1.75;
}

/// Nothing if the atom's element is unknown.
std::optional<double> radius_by_name(const AtomRecord& record) {
    if (const auto radius = gamer_radius(record.residue, record.name)) return radius;
    std::string_view element = record.element;
    // Without a column for it, the element starts the name; an ion is named like its residue.
    if (element.empty() || !van_der_waals_radius(std::string(element))) {
        element = record.name.substr(
            std::min(record.name.find_first_not_of("0123456789"), record.name.size()));
        if (record.name != record.residue) element = element.substr(0, 1);
    }
    return is_among(element, " H D ") ? unlisted_radius
                                      : van_der_waals_radius(std::string(element));
}

bool is_possible(const Atom& atom) {
    // In angstrom. A millimetre and a micrometre are beyond any molecule and any bead of one.
    constexpr double farthest = 1e7;
    constexpr double largest_radius = 1e4;
    return norm(atom.position) < farthest && atom.radius >= 0 && atom.radius < largest_radius;
}

}  // namespace

void AtomList::begin_model(const std::string& name) {
    model_ = name;
}

bool AtomList::add(const AtomRecord& record) {
    if (models_.empty()) first_model_ = model_;
    models_.insert(model_);
    const std::string& part = input_.part();
    if (part != "models" && model_ != (part.starts_with("model") ? part.substr(5) : first_model_))
        return true;
    const std::optional<double> radius = record.radius ? record.radius : radius_by_name(record);
    // Selenomethionine is listed among the hetero atoms, but is a link of its chain.
    const Atom atom{record.position, radius.value_or(unlisted_radius),
                    record.hetero && record.residue != "MSE"};
    if (!is_possible(atom)) return false;
    if (!radius && !atom.hetero) ++unlisted_;
    if (record.alternate.empty()) {
        chains_[std::string(record.chain)].push_back(atom);
        return true;
    }
    Location& location = locations_[fmt::format("{} {} {}", model_, record.chain, record.sequence)]
                                   [std::string(record.alternate)];
    location.chain = record.chain;
    location.atoms.push_back(atom);
    location.occupancy += record.occupancy;
    return true;
}

void AtomList::choose_locations(std::vector<Finding>& notes) {
    std::map<std::string, std::size_t> taken;  // residues, by letter
    std::size_t residues = 0;
    for (const auto& [residue, by_letter] : locations_) {
        const auto& [letter, location] =
            *std::ranges::max_element(by_letter, {}, [](const auto& row) {
                // Files give two decimals, and sums of equal ones must not differ by their
                // rounding.
                return std::round(1000 * row.second.occupancy /
                                  static_cast<double>(row.second.atoms.size()));
            });
        std::ranges::copy(location.atoms, std::back_inserter(chains_[location.chain]));
        if (by_letter.size() == 1) continue;
        ++taken[letter];
        ++residues;
    }
    if (residues == 0) return;
    std::string message =
        "where a residue has alternate locations, the one of highest occupancy was used";
    for (const auto& [letter, count] : taken) message += fmt::format("; {} in {}", letter, count);
    notes.push_back({"locations_left_out", message, residues});
}

std::vector<Atom> AtomList::atoms_of_part(std::vector<Finding>& notes) const {
    const std::string& part = input_.part();
    if (part.starts_with("assembly") && assemblies.by_name.contains(part.substr(8))) {
        std::vector<Atom> atoms = assemblies.build(input_, part.substr(8), chains_);
        if (!std::ranges::all_of(atoms, is_possible))
            input_.fail("an operator of the assembly is impossible", "Correct it.");
        return atoms;
    }
    if (!part.empty() && (!part.starts_with("model") || chains_.empty())) {
        std::vector<std::string> parts;
        parts.reserve(assemblies.by_name.size() + models_.size());
        for (const auto& row : assemblies.by_name) parts.push_back("assembly" + row.first);
        for (const std::string& model : models_) parts.push_back("model" + model);
        input_.fail("there is no such model or assembly",
                    fmt::format("It has {}.", some_names(parts)));
    }
    std::vector<Atom> atoms;
    std::set<std::string> polymers;
    for (const auto& [chain, own] : chains_) {
        atoms.insert(atoms.end(), own.begin(), own.end());
        if (!std::ranges::all_of(own, &Atom::hetero)) polymers.insert(chain);
    }
    std::vector<std::string> others = assemblies.differing_from(polymers);
    for (std::string& name : others) name.insert(0, "/assembly");
    if (!others.empty()) {
        notes.push_back({"assembly_left_out",
                         "its atoms were read as they are listed; for the biological assembly, add "
                         "this to the path: " +
                             some_names(others),
                         others.size()});
    }
    return atoms;
}

Scene AtomList::finish() {
    std::vector<Finding> notes;
    if (models_.size() > 1 && !input_.part().starts_with("model")) {
        notes.push_back({"models_left_out",
                         fmt::format("model {} of its {} was read; add /modelN to the path for "
                                     "another, or /models for all as one molecule",
                                     first_model_, models_.size()),
                         models_.size() - 1});
    }
    choose_locations(notes);
    if (unlisted_ > 0) {
        notes.push_back(
            {"radius_assumed",
             fmt::format("{} atoms are of no known element and were given {} angstrom; a "
                         "PQR file sets each radius",
                         unlisted_, unlisted_radius),
             unlisted_});
    }
    Molecule molecule{atoms_of_part(notes)};
    return source_scene(input_, {.content = std::move(molecule), .unit = "angstrom"}, notes);
}

}  // namespace tomomesh::io
