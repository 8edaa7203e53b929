#include "solver/lanes/scheduler.h"

#include "code/inputs.h"

// A larger model fills the vectors with its own loops, and in lanes would overflow the L2 cache.
enum { MOST_REGISTERS = 16384, MOST_STATES = 200 };
// With no more than this fraction of its lanes filled, a bank is no faster than single runs.
#define LEAST_FRACTION_FILLED 0.25

const AdaptiveLanes *adaptive_lanes_create(const SolverCode *code, Isa isa) {
    const RegisterFile *file = code->system.file;
    if (file->count > MOST_REGISTERS || code->system.size > MOST_STATES)
        return NULL;
    AdaptiveLanes *lanes = NEW(file->arena, AdaptiveLanes, 1);
    *lanes = (AdaptiveLanes){.system = &code->system, .isa = isa};
    const Program *programs[1 + MOST_BANKS] = {code->system.denominators};
    for (size_t i = 0; i < METHOD_COUNT; i++) {
        const Attempt *attempt = code->attempts[i];
        if (!attempt)
            continue;
        const Program *const in_turn[] = {attempt->program, code->system.denominators};
        lanes->banks[lanes->bank_count++] = (BankCode){
            attempt, .steady = programs_inputs(file, in_turn, COUNT_OF(in_turn), attempt->varying)};
        programs[lanes->bank_count] = attempt->program;
    }
    WideProgram wide[1 + MOST_BANKS];
    lanes->width = wide_programs_create(file, isa, false, programs, 1 + lanes->bank_count, wide);
    lanes->denominators = wide[0];
    for (size_t i = 0; i < lanes->bank_count; i++)
        lanes->banks[i].program = wide[1 + i];
    return lanes->bank_count > 0 && wide[0].machine_code ? lanes : NULL;
}

void scheduler_create(Arena *arena, Scheduler *scheduler, const AdaptiveLanes *lanes) {
    *scheduler = (Scheduler){.lanes = lanes};
    for (size_t i = 0; i < lanes->bank_count; i++) {
        const Registers registers = registers_create(arena, lanes->system->file, lanes->width);
        const LaneControlCode code = {lanes->system, lanes->banks[i].attempt, &lanes->denominators,
                                      lanes->isa};
        scheduler->banks[i] = (Bank){&lanes->banks[i], registers,
                                     .control = lane_control_create(arena, code, registers)};
    }
}

HOT_INLINE void gather(RegisterList list, const double *own, double *lane, size_t width) {
    for (size_t i = 0; i < list.count; i++)
        lane[list.items[i] * width] = own[list.items[i]];
}

HOT_INLINE void scatter(RegisterList list, const double *lane, size_t width, double *own) {
    for (size_t i = 0; i < list.count; i++)
        own[list.items[i]] = lane[list.items[i] * width];
}

static void load(Scheduler *scheduler, Bank *bank, size_t lane, size_t slot) {
    const Stepper *stepper = scheduler->slots[slot].stepper;
    const System *system = stepper->workspace.system;
    const size_t width = scheduler->lanes->width;
    const uint64_t serial = scheduler->slots[slot].serial;
    double *row = bank->registers.values + lane;
    gather(bank->code->attempt->varying, system->registers->values, row, width);
    if (bank->holds[lane] != serial || system->switch_count > 0 || system->event_count > 0)
        gather(bank->code->steady, system->registers->values, row, width);
    lane_control_load(bank->control, lane, stepper);
    bank->holds[lane] = serial;
    bank->slot[lane] = slot;
    bank->taken |= 1U << lane;
}

static Workspace *unload(Scheduler *scheduler, Bank *bank, size_t lane) {
    Stepper *stepper = scheduler->slots[bank->slot[lane]].stepper;
    if (lane_control_unload(bank->control, lane, stepper))
        scatter(bank->code->attempt->varying, bank->registers.values + lane,
                scheduler->lanes->width, stepper->workspace.system->registers->values);
    bank->taken &= ~(1U << lane);
    bank->count--;
    return &stepper->workspace;
}

// Returns the bank in whose queue the run then waits, or NULL if it has ended.
static Bank *let_proceed(Scheduler *scheduler, RunOwner runs, size_t slot) {
    if (!runs.proceed(runs.context, slot)) {
        scheduler->slots[slot].stepper = NULL;
        return NULL;
    }
    Bank *bank = scheduler->banks;
    while (bank->code->attempt != scheduler->slots[slot].stepper->workspace.lane.awaited)
        bank++;
    bank->queue[bank->queued++] = slot;
    bank->count++;
    return bank;
}

static size_t lowest_bit(unsigned bits) {
    return (size_t)__builtin_ctz(bits);
}

// Makes attempts until a lane has one that is not plain, and hands those back to their runs.
static void serve(Scheduler *scheduler, RunOwner runs, Bank *bank) {
    const size_t width = scheduler->lanes->width;
    while (bank->queued > 0 && lowest_bit(~bank->taken) < width)
        load(scheduler, bank, lowest_bit(~bank->taken), bank->queue[--bank->queued]);
    unsigned served;
    do
        wide_run(&bank->code->program, &bank->registers);
    while (!(served = bank->control->kernel->advance(bank->control) & bank->taken));

    for (; served; served &= served - 1) {
        const size_t lane = lowest_bit(served);
        Workspace *w = unload(scheduler, bank, lane);
        w->lane.values = bank->registers.values + lane;
        w->lane.stride = width;
        w->lane.is_served = w->lane.was_served = true;
        scatter(bank->code->attempt->results, w->lane.values, width, w->system->registers->values);
        if (let_proceed(scheduler, runs, bank->slot[lane]) == bank)
            load(scheduler, bank, lane, bank->queue[--bank->queued]);
    }
}

static void finish_one_alone(Scheduler *scheduler, RunOwner runs, Bank *bank) {
    if (!bank->taken)
        load(scheduler, bank, 0, bank->queue[--bank->queued]);
    const size_t lane = lowest_bit(bank->taken);
    unload(scheduler, bank, lane)->lane.is_on = false;
    let_proceed(scheduler, runs, bank->slot[lane]);
}

// False if there are no more runs.
static bool start_run(Scheduler *scheduler, RunOwner runs) {
    size_t slot = 0;
    while (scheduler->slots[slot].stepper)
        slot++;
    Stepper *stepper = scheduler->slots[slot].stepper = runs.start(runs.context, slot);
    if (!stepper)
        return false;
    scheduler->slots[slot].serial = ++scheduler->runs_started;
    stepper->workspace.lane.is_on = true;
    let_proceed(scheduler, runs, slot);
    return true;
}

static Bank *fullest_bank(Scheduler *scheduler) {
    Bank *fullest = scheduler->banks;
    for (size_t i = 1; i < MOST_BANKS; i++)
        if (scheduler->banks[i].count > fullest->count)
            fullest = &scheduler->banks[i];
    return fullest;
}

void scheduler_run(Scheduler *scheduler, RunOwner runs) {
    const size_t width = scheduler->lanes->width;
    for (bool has_more = true;;) {
        Bank *bank = fullest_bank(scheduler);
        if (bank->count < width && has_more)
            has_more = start_run(scheduler, runs);
        else if (bank->count > 1 && (double)bank->count > LEAST_FRACTION_FILLED * (double)width)
            serve(scheduler, runs, bank);
        else if (bank->count > 0)
            finish_one_alone(scheduler, runs, bank);
        else
            return;
    }
}
