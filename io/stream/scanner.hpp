#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "tomomesh/base/vec3.hpp"
#include "tomomesh/io/stream/input.hpp"

namespace tomomesh::io {

/// How a text format divides into words.
struct Syntax {
    std::string_view comment{};      // where a word could start, opens a comment to the line's end
    std::string_view separators{};   // count as blanks
    std::string_view punctuation{};  // each is a word by itself
    bool by_line = false;            // words end with the line, until `next_line` is called
    bool block_comments = false;     // /* ... */
    bool continuation = false;       // a backslash at the end of a line joins the next to it
};

/// Reads words and numbers from text with any kind of line end. Every failure is an InputError
/// that gives the line. `what` names the thing expected, as in "a vertex number".
class Scanner {
public:
    explicit Scanner(const Input& input, const Syntax& syntax = {});

    /// Reads only `part`, which must lie in the input's text.
    Scanner(const Input& input, std::string_view part, const Syntax& syntax = {});

    const Input& input() const { return *input_; }
    void set_by_line(bool by_line) { syntax_.by_line = by_line; }

    /// Moves to the next word on any line, and returns whether there is one.
    bool more();

    /// Drops the rest of this line, then does as `more`.
    bool next_line();

    /// Whether this line has another word.
    bool more_on_line();

    /// Takes what is left of this line, comments included, but not its end.
    std::string_view rest_of_line();

    /// Takes the rest of this line with its end, as before binary data.
    void finish_line();

    /// The next word; empty at the end of the text or, by line, of the line.
    std::string_view word();
    std::string_view peek();

    /// Take the next word if it is the keyword, in upper or lower case.
    bool accept(std::string_view keyword);
    void expect(std::string_view keyword);

    /// Any number, even one that is not finite. A decimal comma is taken as a point, unless the
    /// text uses both.
    double any_number(std::string_view what);
    double number(std::string_view what = "a number");
    double coordinate();
    Vec3 point() { return {coordinate(), coordinate(), coordinate()}; }

    std::int64_t integer(std::string_view what = "a whole number");
    std::int64_t integer(std::string_view what, std::int64_t low, std::int64_t high);

    /// A number of `items`, each of at least `bytes_each`, that the rest of the text can hold.
    std::size_t count(std::string_view items, std::size_t bytes_each = 2);

    /// One of `size` vertices that are numbered from `first`; returned from 0.
    std::uint32_t vertex(std::size_t size, std::int64_t first = 0);

    /// The place in the input's text, and all that follows it.
    std::size_t offset() const { return at_; }
    std::string_view rest() const { return text_.substr(at_); }
    void seek(std::size_t offset) { last_ = at_ = std::min(offset, text_.size()); }
    double fraction() const {
        return static_cast<double>(at_) / static_cast<double>(text_.size() + 1);
    }

    /// Fail at the word last taken.
    [[noreturn]] void fail(std::string_view cause, std::string_view advice = {}) const;
    [[noreturn]] void unexpected(std::string_view found, std::string_view what) const;

private:
    enum class Kind : unsigned char { letter, blank, line_end, punctuation };

    Kind kind(std::size_t at) const { return kinds_[static_cast<unsigned char>(text_[at])]; }
    bool skip(bool across_lines);
    bool skip_comment();

    const Input* input_;
    std::string_view text_;
    Syntax syntax_;
    std::array<Kind, 256> kinds_{};
    std::size_t at_ = 0;
    std::size_t last_ = 0;
    bool saw_point_ = false;
    bool saw_comma_ = false;
};

// Text and binary readers share these checks and their wording.

/// Why a count cannot be true, given room for so many; empty if it can.
std::string count_fault(std::int64_t count, std::string_view items, std::size_t room);

bool is_whole_number(double value);
bool is_coordinate(double value);
std::string coordinate_fault(double value);
std::string vertex_fault(std::int64_t number, std::size_t size, std::int64_t first);

}  // namespace tomomesh::io
