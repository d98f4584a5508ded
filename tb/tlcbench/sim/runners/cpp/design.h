// What the main program needs of a design, and all that a design includes. It is precompiled.
#ifndef TLCBENCH_DESIGN_H
#define TLCBENCH_DESIGN_H

#include "verilated.h"
#include "verilated_cov.h"
#include "verilated_dpi.h"
#include "verilated_syms.h"
#include "verilated_timing.h"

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
