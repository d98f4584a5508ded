// Knows which signals Python waits on, so that the design can run on until one of them changes.
// Verilator's own search for changes takes three times as long as a controller's clock does.
//
// The runtime is compiled with its two functions below renamed, and in one unit with this file.
#undef vpi_register_cb
#undef vpi_remove_cb

#include <cstring>
#include <vector>

class Watches {
public:
    // Whether Python has asked for any callback since this was last called.
    bool take_news() { return std::exchange(news, false); }

    void add(vpiHandle callback, const s_cb_data& request) {
        news = true;
        if (request.reason != cbValueChange || !callback) return;
        const VerilatedVpioVar* const signal = VerilatedVpioVar::castp(request.obj);
        const auto* const bytes = static_cast<const unsigned char*>(signal->varDatap());
        for (uint32_t at = 0; at < signal->entSize(); ++at) watched.push_back({callback, bytes + at, bytes[at]});
    }

    void remove(vpiHandle callback) {
        std::erase_if(watched, [=](const Byte& byte) { return byte.callback == callback; });
    }

    // Since this was last called.
    bool changed() {
        bool any = false;
        for (Byte& byte : watched) any |= std::exchange(byte.before, *byte.now) != *byte.now;
        return any;
    }

private:
    struct Byte {
        vpiHandle callback;
        const unsigned char* now;
        unsigned char before;
    };
    std::vector<Byte> watched;
    bool news = false;
};

static Watches watches;

extern "C" vpiHandle vpi_register_cb(p_cb_data request) {
    const vpiHandle callback = verilated_register_cb(request);
    if (request) watches.add(callback, *request);
    return callback;
}

extern "C" PLI_INT32 vpi_remove_cb(vpiHandle callback) {
    watches.remove(callback);
    return verilated_remove_cb(callback);
}
