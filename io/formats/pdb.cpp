#include <fmt/core.h>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/stream/scanner.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh {
namespace {

constexpr double unlisted_radius = 1;

bool is_among(std::string_view word, std::string_view list) {
    return list.find(fmt::format(" {} ", word)) != std::string_view::npos;
}

/// The radii that GAMer gives the heavy atoms of the twenty amino acids.
std::optional<double> radius_of(std::string_view residue, std::string_view atom) {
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

/// Columns are counted from 1, as in the format's description.
std::string_view columns(std::string_view line, std::size_t first, std::size_t last) {
    return trimmed(line.substr(std::min(first - 1, line.size()), last - first + 1));
}

std::optional<Vec3> position_in_columns(std::string_view line) {
    const auto x = parse_number(columns(line, 31, 38));
    const auto y = parse_number(columns(line, 39, 46));
    const auto z = parse_number(columns(line, 47, 54));
    return x && y && z && line.size() >= 54 ? std::optional(Vec3{*x, *y, *z}) : std::nullopt;
}

/// A PQR line ends in x, y, z, charge and radius. Where those run together, they are in columns.
std::optional<Atom> pqr_atom(std::string_view line) {
    std::vector<double> last;
    for (std::string_view rest = line; last.size() < 5;) {
        const std::size_t blank = rest.find_last_of(" \t");
        if (blank == std::string_view::npos) break;
        const auto number = parse_number(rest.substr(blank + 1));
        const bool is_element = !number && rest.size() == line.size() && rest.size() - blank <= 3;
        if (number) last.push_back(*number);
        if (!number && !is_element) break;
        rest = trimmed(rest.substr(0, blank));
    }
    const auto position = position_in_columns(line);
    const bool in_columns = position && line[34] == '.' && line[42] == '.' && line[50] == '.';
    if (last.size() == 5 && !in_columns) return Atom{{last[4], last[3], last[2]}, last[0]};
    if (position && !last.empty() && line.size() > 60) return Atom{*position, last[0]};
    return {};
}

std::optional<Atom> pdb_atom(std::string_view line, std::size_t& unlisted) {
    const auto position = position_in_columns(line);
    if (!position) return {};
    const auto radius = radius_of(columns(line, 18, 20), columns(line, 13, 16));
    if (!radius && line.starts_with("ATOM")) ++unlisted;
    return Atom{*position, radius.value_or(unlisted_radius)};
}

Scene read(const Input& input, const ReadOptions&, Progress& progress) {
    const bool has_radii = extension_of(input.path()) == ".pqr";
    Molecule molecule;
    std::size_t models = 0;
    std::size_t unlisted = 0;
    for (Scanner scanner(input); scanner.more();) {
        progress.update(scanner.fraction());
        const std::size_t start = scanner.offset();
        const std::string_view line = scanner.rest_of_line();
        if (line.starts_with("MODEL")) ++models;
        if (!line.starts_with("ATOM") && !line.starts_with("HETATM")) continue;
        std::optional<Atom> atom = has_radii ? pqr_atom(line) : pdb_atom(line, unlisted);
        if (!atom) {
            input.fail_in_text(start, has_radii
                                          ? "this atom does not end in x, y, z, charge and radius"
                                          : "this atom has no coordinates in columns 31 to 54");
        }
        if (!(norm(atom->position) < 1e7 && atom->radius >= 0 && atom->radius < 1e4)) {
            input.fail_in_text(start, "this atom has an impossible position or radius",
                               "Correct or remove it.");
        }
        atom->hetero = line.starts_with("HETATM");
        molecule.atoms.push_back(*atom);
    }
    if (molecule.atoms.empty()) input.fail("there is no ATOM or HETATM line");
    std::vector<Finding> notes;
    if (models > 1)
        notes.push_back({"models_joined",
                         fmt::format("its {} models were read as one molecule", models), models});
    if (unlisted > 0) {
        notes.push_back({"radius_assumed",
                         fmt::format("{} atoms have no listed radius and were given {} angstrom; a "
                                     "PQR file sets each radius",
                                     unlisted, unlisted_radius),
                         unlisted});
    }
    return source_scene(input, {.content = std::move(molecule), .unit = "angstrom"}, notes);
}

}  // namespace

Format pdb_format() {
    return {.name = "PDB or PQR molecule",
            .extensions = {".pdb", ".ent", ".pqr"},
            .kind = FormatKind::source,
            .read = read};
}

}  // namespace tomomesh
