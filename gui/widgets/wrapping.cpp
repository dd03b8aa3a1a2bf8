#include "tomomesh/gui/widgets/wrapping.hpp"

#include <QHeaderView>
#include <QRegularExpression>
#include <QStyledItemDelegate>
#include <QTreeView>

namespace tomomesh::gui {
namespace {

class WrappingDelegate : public QStyledItemDelegate {
public:
    explicit WrappingDelegate(QTreeView& tree) : QStyledItemDelegate(&tree), tree_(tree) {}

    /// A space without width marks each place to break, also within a long run of letters.
    QString displayText(const QVariant& value, const QLocale& locale) const override {
        static const QRegularExpression breaks("([_+]|[\\p{L}\\p{N}]{14}(?=[\\p{L}\\p{N}]{4}))");
        return QStyledItemDelegate::displayText(value, locale).replace(breaks, "\\1\u200B");
    }

    /// A tree asks without saying how wide the column is.
    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        int depth = tree_.rootIsDecorated() ? 1 : 0;
        for (QModelIndex above = index.parent(); above.isValid(); above = above.parent()) ++depth;
        const bool spans = tree_.isFirstColumnSpanned(index.row(), index.parent());
        constexpr int margin = 4;  // pixels that the style sheet may take
        QStyleOptionViewItem sized = option;
        sized.rect = {0, 0,
                      std::max(1, (spans ? tree_.viewport()->width() : tree_.columnWidth(0)) -
                                      depth * tree_.indentation() - margin),
                      1};
        return QStyledItemDelegate::sizeHint(sized, index);
    }

private:
    QTreeView& tree_;
};

}  // namespace

void wrap_first_column(QTreeView& tree) {
    auto* delegate = new WrappingDelegate(tree);
    tree.setWordWrap(true);
    tree.setItemDelegateForColumn(0, delegate);
    QObject::connect(tree.header(), &QHeaderView::sectionResized, delegate, [delegate](int column) {
        if (column == 0) Q_EMIT delegate->sizeHintChanged({});
    });
}

}  // namespace tomomesh::gui
