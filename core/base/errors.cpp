#include "tomomesh/base/errors.hpp"

namespace tomomesh {

Outcome current_outcome() {
    try {
        throw;
    } catch (const UsageError& error) {
        return {2, error.what()};
    } catch (const InputError& error) {
        return {3, error.what(), error.position()};
    } catch (const Cancelled& error) {
        return {130, error.what()};
    } catch (const InternalError& error) {
        return {4, error.what(), error.position()};
    } catch (const std::bad_alloc&) {
        return {3, "out of memory. Ask for a coarser mesh with --edge-length, or --crop an image."};
    } catch (const std::exception& error) {
        return {4, std::string("internal error: ") + error.what()};
    }
}

}  // namespace tomomesh
