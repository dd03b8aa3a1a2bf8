#pragma once

// The panels that need nothing more than to be made. Each follows the document by itself.

class QDockWidget;
class QWidget;

namespace tomomesh::gui {

class Document;
class Files;
class StepsPanel;
class Viewport;

/// Objects, regions and markers: visibility, colour, opacity and names.
QWidget* make_scene_panel(Document& document, Viewport& viewport, StepsPanel& steps);

/// The slice seen flat, in which clicks correct the closing of membranes. Hidden without an image.
QWidget* make_slice_panel(Document& document, Viewport& viewport, StepsPanel& steps);

/// An image's labels, each of them solid, a membrane or ignored.
QWidget* make_image_panel(Document& document, Viewport& viewport, StepsPanel& steps, Files& files);

/// One simplex: its data, faces, cofaces and Hasse diagram.
QWidget* make_inspector_panel(Document& document);

/// Histograms, and each region's measures.
QWidget* make_quality_panel(Document& document);

/// The table of `measure`, which sorts, copies and exports.
QWidget* make_measures_panel(Document& document, Viewport& viewport, Files& files);

/// Defects, repairs and notes, each with its place.
QWidget* make_defects_panel(Document& document, Viewport& viewport);

/// The handles and cavities, each to be flown to and then filled or cut. It goes into this dock.
QWidget* make_handles_panel(Document& document, Viewport& viewport, QDockWidget& dock);

/// The steps that were run. A click on one returns to it.
QWidget* make_history_panel(Document& document, Files& files);

/// Lays over the view the welcome page, the banner for notices and the controls of the cut and
/// of the colour scale.
void add_view_cards(Document& document, Viewport& viewport, Files& files);

}  // namespace tomomesh::gui
