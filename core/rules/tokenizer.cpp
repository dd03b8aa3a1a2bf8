#include "tomomesh/rules/tokenizer.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/model/lengths.hpp"

namespace tomomesh::rules {
namespace {

constexpr std::string_view punctuation = "(),<>";
constexpr std::string_view whitespace = " \t\r\n";
constexpr std::string_view word_ends = "(),<> \t\r\n";

/// The limit on a number in a rule. It keeps a length well within the range of the floats of a box
/// tree.
constexpr double largest_number = 1e30;

}  // namespace

Tokenizer::Tokenizer(std::string text, std::string flag, std::string unit)
    : text_(std::move(text)), flag_(std::move(flag)), unit_(std::move(unit)) {
    for (std::size_t at = text_.find_first_not_of(whitespace); at < text_.size();
         at = text_.find_first_not_of(whitespace, at)) {
        const char first = text_[at];
        if (first != '"' && first != '\'') {
            const std::size_t end = punctuation.find(first) != std::string_view::npos
                                        ? at + 1
                                        : text_.find_first_of(word_ends, at);
            words_.push_back({text_.substr(at, end - at)});
            at = end;
            continue;
        }
        std::string name;
        for (bool more = true; more;) {
            const std::size_t end = text_.find(first, at + 1);
            if (end == std::string::npos) fail("a quote is not closed");
            name += text_.substr(at + 1, end - at - 1);
            at = end + 1;
            more = at < text_.size() && text_[at] == first;
            if (more) name += first;
        }
        words_.push_back({name, true});
    }
}

void Tokenizer::fail(const std::string& why) const {
    throw UsageError(fmt::format(
        "--{} \"{}\": {}. A rule reads like: region cytosol and within 50 nm of marker synapse",
        flag_, text_, why));
}

void Tokenizer::refuse(const std::string& wanted) const {
    fail(next_ < words_.size() ? fmt::format("word {} should be {}, not \"{}\"", next_ + 1, wanted,
                                             words_[next_].text)
                               : fmt::format("it ends where {} should follow", wanted));
}

bool Tokenizer::take(std::string_view word) {
    const bool found = at_bare_word() && words_[next_].text == word;
    if (found) ++next_;
    return found;
}

void Tokenizer::expect(std::string_view word) {
    if (!take(word)) refuse(fmt::format("\"{}\"", word));
}

void Tokenizer::expect_end() const {
    if (next_ < words_.size()) refuse(R"("and", "or" or the end)");
}

std::string Tokenizer::name(const char* wanted) {
    if (next_ == words_.size() ||
        (at_bare_word() && punctuation.find(words_[next_].text[0]) != std::string_view::npos))
        refuse(wanted);
    return words_[next_++].text;
}

double Tokenizer::take_unit(bool any_power) {
    if (!at_bare_word()) return 1;
    std::string_view unit = words_[next_].text;
    int power = 1;
    if (any_power && unit.starts_with('/')) {
        power = unit.ends_with("^2") ? -2 : -1;
        unit = unit.substr(1, unit.size() - (power == -2 ? 3 : 1));
    }
    if (metres_in(unit) == 0) return 1;
    if (metres_in(unit_) == 0) {
        throw InputError(fmt::format(
            "--{} \"{}\" has a length in {}, but the unit of the input is not known. Give "
            "--input-unit, set the unit in the window, or write the length without one.",
            flag_, text_, unit));
    }
    ++next_;
    // All units are powers of ten, so the ratio is rounded to an exact power of ten.
    return std::pow(10.0, power * std::round(std::log10(metres_in(unit) / metres_in(unit_))));
}

std::vector<double> Tokenizer::numbers(std::size_t count, bool any_power) {
    std::vector<double> values(count);
    bool joined = false;  // whether the number is joined to its unit, as in "20nm"
    for (std::size_t i = 0; i < count; ++i) {
        if (i > 0) expect(",");
        if (!at_bare_word()) refuse("a number");
        std::string& word = words_[next_].text;
        const char* end = word.data() + word.size();
        const auto [stop, error] = std::from_chars(word.data(), end, values[i]);
        joined = stop != end;
        if (error != std::errc() || !(std::abs(values[i]) <= largest_number) ||
            (joined && i + 1 < count))
            refuse("a number");
        if (joined) word.erase(0, static_cast<std::size_t>(stop - word.data()));
        if (!joined) ++next_;
    }
    const std::size_t unit_at = next_;
    const double factor = take_unit(any_power);
    if (joined && next_ == unit_at) refuse("a number with a unit such as nm or um");
    for (double& value : values) value *= factor;
    return values;
}

double Tokenizer::length() {
    const double value = numbers(1)[0];
    if (value <= 0) fail("a length must be above 0");
    return value;
}

std::string quoted_name(const std::string& name) {
    if (!name.empty() && name.find_first_of(word_ends) == std::string::npos &&
        name.find_first_of("\"';") == std::string::npos)
        return name;
    std::string text = "\"";
    for (const char c : name) text.append(c == '"' ? 2 : 1, c);
    return text + '"';
}

}  // namespace tomomesh::rules
