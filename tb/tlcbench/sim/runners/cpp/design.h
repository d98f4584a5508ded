// What the main program needs of a design, and all that a design includes. It is precompiled.
#ifndef TLCBENCH_DESIGN_H
#define TLCBENCH_DESIGN_H

#include "verilated.h"
#include "verilated_cov.h"
#include "verilated_dpi.h"
#include "verilated_syms.h"
#include "verilated_timing.h"

// One record of tlc_probe.v. Verilator's own $fwrite would take longer than the design does.
template <class Pins>
void log_pins(IData file, int width, const Pins& pins) {
    static FILE* const log = VL_CVT_I_FP(file);
    constexpr size_t most_words = (sizeof pins + 3) / 4;
    uint32_t levels[most_words] = {};
    std::memcpy(levels, &pins, sizeof pins);
    struct {
        char time[16];
        uint64_t words[most_words];
    } record;
    uint64_t time = VL_TIME_Q();
    for (int digit = 15; digit >= 0; --digit, time >>= 4) record.time[digit] = "0123456789abcdef"[time & 15];
    std::copy(levels, levels + most_words, record.words);
    std::fwrite(&record, 16 + 8 * ((width + 31) / 32), 1, log);
}

struct Design {
    virtual ~Design() = default;
    virtual void eval_step() = 0;
    virtual void eval_end_step() = 0;
    virtual bool eventsPending() = 0;
    virtual uint64_t nextTimeSlot() = 0;
    virtual void final() = 0;
};

template <class Model>
struct DesignOf final : Design {
    Model model;
    explicit DesignOf(const char* name) : model{name} {}
    void eval_step() override { model.eval_step(); }
    void eval_end_step() override { model.eval_end_step(); }
    bool eventsPending() override { return model.eventsPending(); }
    uint64_t nextTimeSlot() override { return model.nextTimeSlot(); }
    void final() override { model.final(); }
};

extern "C" __attribute__((visibility("default"))) Design* make_design(const char* name);

#endif
