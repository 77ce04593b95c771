// What BOUGH_PLUGIN would define in another version of bough.
#include <cstddef>

extern "C" std::size_t bough_plugin_stamp() { return 1; }
extern "C" void bough_plugin(void* /*plugin*/) {}
