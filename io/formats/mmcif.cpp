#include <fmt/core.h>

#include <gemmi/cif.hpp>
#include <set>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/atom_list.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh {
namespace {

namespace cif = gemmi::cif;

enum Column { x, y, z, group, atom, author_atom, residue, author_residue, model, sequence };

cif::Document parsed(const Input& input) {
    // The parser takes only line feeds for line ends, and no end-of-file mark of DOS.
    std::string text(input.text());
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '\r') text[i] = text[i + 1] == '\n' ? ' ' : '\n';
        if (text[i] == '\x1a') text[i] = ' ';
    }
    try {
        return cif::read_memory(text.data(), text.size(), "");
    } catch (const std::runtime_error& error) {
        // Its message starts with the name that it was given, the line, and perhaps more of the
        // place.
        const std::string_view message = error.what();
        const std::size_t end = message.find_first_not_of("0123456789", 1);
        const std::size_t cause = message.find(": ");
        input.fail_at(
            end > 1 ? fmt::format("line {}", message.substr(1, end - 1)) : "",
            fmt::format("this is not valid mmCIF ({})",
                        excerpt(message.substr(cause == std::string_view::npos ? 0 : cause + 2))),
            "Download or export it again.");
    }
}

/// The first of these columns that has a value, without quotes.
std::string text_in(cif::Table::Row& row, std::initializer_list<Column> columns) {
    for (const Column column : columns) {
        if (row.has2(column)) return row.str(column);
    }
    return {};
}

Scene read(const Input& input, const ReadOptions&, Progress& progress) {
    cif::Document document = parsed(input);
    AtomList atoms;
    std::set<std::string> models;
    for (cif::Block& block : document.blocks) {
        cif::Table table =
            block.find("_atom_site.", {"Cartn_x", "Cartn_y", "Cartn_z", "?group_PDB",
                                       "?label_atom_id", "?auth_atom_id", "?label_comp_id",
                                       "?auth_comp_id", "?pdbx_PDB_model_num", "?label_seq_id"});
        std::size_t number = 0;
        for (cif::Table::Row row : table) {
            progress.update(static_cast<double>(number++) / static_cast<double>(table.length()));
            // A number may end in its uncertainty, in brackets.
            const auto coordinate = [&](Column column) {
                const std::string text = text_in(row, {column});
                return parse_number(text.substr(0, text.find('('))).value_or(NAN);
            };
            // Without the column of the old record's name, what is in no chain's sequence is
            // hetero.
            const bool hetero = row.has2(group) ? equal_ignoring_case(row.str(group), "HETATM")
                                                : row.has(sequence) && !row.has2(sequence);
            models.insert(text_in(row, {model}));
            if (!atoms.add(atoms.named({coordinate(x), coordinate(y), coordinate(z)},
                                       text_in(row, {residue, author_residue}),
                                       text_in(row, {atom, author_atom}), hetero))) {
                input.fail_at(fmt::format("atom {}", number),
                              "its position is missing or impossible", "Correct or remove it.");
            }
        }
        if (!atoms.empty()) return atoms.finish(input, models.size());
    }
    input.fail("there is no table _atom_site with Cartn_x, Cartn_y and Cartn_z",
               "Use the structure's file of coordinates, as mmCIF or PDB.");
}

}  // namespace

Format mmcif_format() {
    return {.name = "mmCIF molecule",
            .extensions = {".cif", ".mmcif"},
            .kind = FormatKind::source,
            .read = read};
}

}  // namespace tomomesh
