#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tomomesh::rules {

/// The tokenizer of rules. A name with spaces or punctuation stands in single or double
/// quotes, within which the quote is doubled.
class Tokenizer {
public:
    /// Numbers with a unit are converted to `unit`. `flag` is named in errors.
    /// @throws UsageError, which says where the text is wrong. The other members throw it too.
    Tokenizer(std::string text, std::string flag, std::string unit);

    /// Takes the next word if it equals `word` and is not quoted. Returns whether it did.
    bool take(std::string_view word);
    void expect(std::string_view word);
    void expect_end() const;

    std::string name(const char* wanted);

    /// Reads `count` numbers separated by commas, and then an optional unit such as "nm". If
    /// `any_power` is set, units such as "/nm" and "/nm^2" are allowed too.
    /// @throws InputError if a unit is given, but the scene's unit is not known.
    std::vector<double> numbers(std::size_t count, bool any_power = false);

    /// Reads one length, which must be above zero.
    double length();

    /// Throws a UsageError which says that `wanted` was expected in place of the next word.
    [[noreturn]] void refuse(const std::string& wanted) const;
    [[noreturn]] void fail(const std::string& why) const;

private:
    struct Word {
        std::string text;
        bool quoted = false;
    };

    bool at_bare_word() const { return next_ < words_.size() && !words_[next_].quoted; }
    double take_unit(bool any_power);

    std::string text_;
    std::string flag_;
    std::string unit_;
    std::vector<Word> words_;
    std::size_t next_ = 0;
};

/// A name as a rule must spell it.
std::string quoted_name(const std::string& name);

}  // namespace tomomesh::rules
