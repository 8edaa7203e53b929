#include "import/sbml/formulas.h"

#include "import/sbml/limits.h"
#include "import/sbml/names.h"
#include "io/number.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    SbmlModel *model;
    Arena *arena;
    const Math *math;
    Text text;
    int depth;
} Writer;

// Each mark in a pattern takes the next operand: @ any, $ one that binds as a product or tighter,
// # as a power, and ~ only a name, number or call.
typedef struct {
    ASTNodeType_t type;
    Binding binding;
    const char *pattern;
} Form;

static const Form forms[] = {
    {AST_NAME_TIME, BINDS_ALL, "t"},
    {AST_NAME_AVOGADRO, BINDS_ALL, "6.02214179e23"}, // as SBML fixes it
    {AST_CONSTANT_E, BINDS_ALL, "exp(1)"},
    {AST_CONSTANT_PI, BINDS_ALL, "pi"},
    {AST_CONSTANT_TRUE, BINDS_ALL, "true"},
    {AST_CONSTANT_FALSE, BINDS_ALL, "false"},
    {AST_DIVIDE, BINDS_PRODUCT, "$/#"},
    {AST_POWER, BINDS_POWER, "~^~"},
    {AST_FUNCTION_POWER, BINDS_POWER, "~^~"},
    {AST_LOGICAL_NOT, BINDS_NOT, "not #"},
    {AST_LOGICAL_IMPLIES, BINDS_OR, "not # or @"},
    {AST_FUNCTION_ABS, BINDS_ALL, "abs(@)"},
    {AST_FUNCTION_CEILING, BINDS_ALL, "ceil(@)"},
    {AST_FUNCTION_FLOOR, BINDS_ALL, "floor(@)"},
    {AST_FUNCTION_FACTORIAL, BINDS_ALL, "factorial(@)"},
    {AST_FUNCTION_EXP, BINDS_ALL, "exp(@)"},
    {AST_FUNCTION_LN, BINDS_ALL, "log(@)"},
    {AST_FUNCTION_SIN, BINDS_ALL, "sin(@)"},
    {AST_FUNCTION_COS, BINDS_ALL, "cos(@)"},
    {AST_FUNCTION_TAN, BINDS_ALL, "tan(@)"},
    {AST_FUNCTION_CSC, BINDS_PRODUCT, "1/sin(@)"},
    {AST_FUNCTION_SEC, BINDS_PRODUCT, "1/cos(@)"},
    {AST_FUNCTION_COT, BINDS_PRODUCT, "1/tan(@)"},
    {AST_FUNCTION_SINH, BINDS_ALL, "sinh(@)"},
    {AST_FUNCTION_COSH, BINDS_ALL, "cosh(@)"},
    {AST_FUNCTION_TANH, BINDS_ALL, "tanh(@)"},
    {AST_FUNCTION_CSCH, BINDS_PRODUCT, "1/sinh(@)"},
    {AST_FUNCTION_SECH, BINDS_PRODUCT, "1/cosh(@)"},
    {AST_FUNCTION_COTH, BINDS_PRODUCT, "1/tanh(@)"},
    {AST_FUNCTION_ARCSIN, BINDS_ALL, "asin(@)"},
    {AST_FUNCTION_ARCCOS, BINDS_ALL, "acos(@)"},
    {AST_FUNCTION_ARCTAN, BINDS_ALL, "atan(@)"},
    {AST_FUNCTION_ARCCSC, BINDS_ALL, "asin(1/#)"},
    {AST_FUNCTION_ARCSEC, BINDS_ALL, "acos(1/#)"},
    {AST_FUNCTION_ARCCOT, BINDS_ALL, "atan(1/#)"},
    {AST_FUNCTION_ARCSINH, BINDS_ALL, "asinh(@)"},
    {AST_FUNCTION_ARCCOSH, BINDS_ALL, "acosh(@)"},
    {AST_FUNCTION_ARCTANH, BINDS_ALL, "atanh(@)"},
    {AST_FUNCTION_ARCCSCH, BINDS_ALL, "asinh(1/#)"},
    {AST_FUNCTION_ARCSECH, BINDS_ALL, "acosh(1/#)"},
    {AST_FUNCTION_ARCCOTH, BINDS_ALL, "atanh(1/#)"},
};

// An operator that takes any number of operands.
typedef struct {
    ASTNodeType_t type;
    Binding binding;
    const char *joint, *if_empty;
} Chain;

static const Chain chains[] = {
    {AST_PLUS, BINDS_SUM, " + ", "0"},
    {AST_TIMES, BINDS_PRODUCT, "*", "1"},
    {AST_LOGICAL_AND, BINDS_AND, " and ", "true"},
    {AST_LOGICAL_OR, BINDS_OR, " or ", "false"},
    {AST_RELATIONAL_EQ, BINDS_COMPARISON, " == ", "true"},
    {AST_RELATIONAL_NEQ, BINDS_COMPARISON, " != ", "true"},
    {AST_RELATIONAL_LT, BINDS_COMPARISON, " < ", "true"},
    {AST_RELATIONAL_LEQ, BINDS_COMPARISON, " <= ", "true"},
    {AST_RELATIONAL_GT, BINDS_COMPARISON, " > ", "true"},
    {AST_RELATIONAL_GEQ, BINDS_COMPARISON, " >= ", "true"},
};

static Binding write_node(Writer *w, const ASTNode_t *node);

static void add(Writer *w, const char *text) {
    text_add(w->arena, &w->text, text);
}

static Binding add_phrase(Writer *w, Phrase phrase) {
    add(w, phrase.text);
    return phrase.binding;
}

// Puts brackets around all from `start` on.
static void enclose(Writer *w, size_t start) {
    const size_t length = w->text.count - start;
    add(w, "))");
    memmove(w->text.items + start + 1, w->text.items + start, length);
    w->text.items[start] = '(';
}

static void write_operand(Writer *w, const ASTNode_t *node, Binding least) {
    const size_t start = w->text.count;
    if (write_node(w, node) < least)
        enclose(w, start);
}

// After * or -, where a second sign would be hard to read.
static void write_factor(Writer *w, const ASTNode_t *node) {
    const size_t start = w->text.count;
    if (write_node(w, node) < BINDS_PRODUCT || w->text.items[start] == '-')
        enclose(w, start);
}

static void write_term(Writer *w, const ASTNode_t *node) {
    const size_t start = w->text.count;
    write_operand(w, node, BINDS_SUM);
    char *term = w->text.items + start;
    if (*term == '-') { // a + -b is a - b
        term[-2] = '-';
        memmove(term, term + 1, w->text.count-- - start);
    }
}

static Binding write_truth(Writer *w, const ASTNode_t *node) {
    if (ASTNode_isBoolean(node))
        return write_node(w, node);
    write_operand(w, node, BINDS_SUM);
    add(w, " != 0");
    return BINDS_COMPARISON;
}

static const char *operator_name(const ASTNode_t *node) {
    const char *name = ASTNode_getName(node);
    return name ? name : ASTNode_getType(node) == AST_MINUS ? "minus" : "an operator";
}

static void require_operands(const Writer *w, const ASTNode_t *node, size_t least, size_t most) {
    const size_t count = ASTNode_getNumChildren(node);
    if (count < least || count > most)
        refuse(w->arena, w->math->place, "in this formula, %.60s cannot take %zu operand%s",
               operator_name(node), count, count == 1 ? "" : "s");
}

static Binding write_form(Writer *w, const ASTNode_t *node, const Form *form) {
    static const char marks[] = "@$#~";
    static const Binding least[] = {BINDS_OR, BINDS_PRODUCT, BINDS_POWER, BINDS_ALL};
    unsigned count = 0;
    for (const char *c = form->pattern; *c; c++)
        count += strchr(marks, *c) != NULL;
    require_operands(w, node, count, count);
    count = 0;
    for (const char *c = form->pattern; *c; c++) {
        const char *mark = strchr(marks, *c);
        if (mark)
            write_operand(w, ASTNode_getChild(node, count++), least[mark - marks]);
        else
            text_add_bytes(w->arena, &w->text, c, 1);
    }
    return form->binding;
}

static Binding write_chain(Writer *w, const ASTNode_t *node, const Chain *chain) {
    const unsigned count = ASTNode_getNumChildren(node);
    const bool compares = chain->binding == BINDS_COMPARISON;
    if (count == 0 || (count == 1 && compares))
        return add_phrase(w, (Phrase){chain->if_empty, BINDS_ALL});
    if (count == 1)
        return (chain->binding < BINDS_SUM ? write_truth : write_node)(w,
                                                                       ASTNode_getChild(node, 0));
    for (unsigned i = 0; i < count; i++) {
        const ASTNode_t *operand = ASTNode_getChild(node, i);
        add(w, i > 0 ? chain->joint : "");
        if (i > 0 && chain->binding == BINDS_SUM)
            write_term(w, operand);
        else if (i > 0 && chain->binding == BINDS_PRODUCT)
            write_factor(w, operand);
        else
            write_operand(w, operand, compares ? BINDS_SUM : chain->binding);
    }
    return chain->binding;
}

static Binding write_minus(Writer *w, const ASTNode_t *node) {
    require_operands(w, node, 1, 2);
    const unsigned last = ASTNode_getNumChildren(node) - 1;
    if (last > 0)
        write_operand(w, ASTNode_getChild(node, 0), BINDS_SUM);
    add(w, last > 0 ? " - " : "-");
    write_factor(w, ASTNode_getChild(node, last));
    return last > 0 ? BINDS_SUM : BINDS_PRODUCT;
}

static Binding write_xor(Writer *w, const ASTNode_t *node) {
    const unsigned count = ASTNode_getNumChildren(node);
    if (count <= 1)
        return count ? write_truth(w, ASTNode_getChild(node, 0))
                     : add_phrase(w, (Phrase){"false", BINDS_ALL});
    const size_t start = w->text.count;
    for (unsigned i = 0; i < count; i++) {
        if (i > 1)
            enclose(w, start);
        add(w, i > 0 ? " != " : "");
        const size_t operand = w->text.count;
        if (write_truth(w, ASTNode_getChild(node, i)) < BINDS_SUM)
            enclose(w, operand);
    }
    return BINDS_COMPARISON;
}

static Binding write_piecewise(Writer *w, const ASTNode_t *node) {
    const unsigned count = ASTNode_getNumChildren(node);
    for (unsigned i = 0; i + 1 < count; i += 2) {
        add(w, "if(");
        write_node(w, ASTNode_getChild(node, i + 1));
        add(w, ", ");
        write_node(w, ASTNode_getChild(node, i));
        add(w, ", ");
    }
    const Binding otherwise = count % 2 ? write_node(w, ASTNode_getChild(node, count - 1))
                                        : add_phrase(w, phrase_number(w->arena, NAN));
    for (unsigned i = 0; i + 1 < count; i += 2)
        add(w, ")");
    return count > 1 ? BINDS_ALL : otherwise;
}

static Binding write_call(Writer *w, const char *name, const ASTNode_t *node, unsigned first) {
    add(w, name);
    add(w, "(");
    for (unsigned i = first; i < ASTNode_getNumChildren(node); i++) {
        add(w, i > first ? ", " : "");
        write_node(w, ASTNode_getChild(node, i));
    }
    add(w, ")");
    return BINDS_ALL;
}

// The first of two operands is a root's degree or a logarithm's base. NaN if it is no plain number.
static double qualifier(const Writer *w, const ASTNode_t *node, double if_absent) {
    require_operands(w, node, 1, 2);
    const ASTNode_t *first = ASTNode_getChild(node, 0);
    if (ASTNode_getNumChildren(node) == 1)
        return if_absent;
    return ASTNode_isNumber(first) ? ASTNode_getValue(first) : NAN;
}

static Binding write_root(Writer *w, const ASTNode_t *node) {
    const double degree = qualifier(w, node, 2);
    if (degree == 2 || degree == 3)
        return write_call(w, degree == 2 ? "sqrt" : "cbrt", node, ASTNode_getNumChildren(node) - 1);
    write_operand(w, ASTNode_getChild(node, 1), BINDS_ALL);
    add(w, "^(1/");
    write_operand(w, ASTNode_getChild(node, 0), BINDS_POWER);
    add(w, ")");
    return BINDS_POWER;
}

static Binding write_logarithm(Writer *w, const ASTNode_t *node) {
    if (qualifier(w, node, 10) == 10)
        return write_call(w, "log10", node, ASTNode_getNumChildren(node) - 1);
    write_call(w, "log", node, 1);
    add(w, "/log(");
    write_node(w, ASTNode_getChild(node, 0));
    add(w, ")");
    return BINDS_PRODUCT;
}

static Binding write_extreme(Writer *w, const ASTNode_t *node, const char *name) {
    require_operands(w, node, 1, MAX_OPERANDS);
    return ASTNode_getNumChildren(node) == 1 ? write_node(w, ASTNode_getChild(node, 0))
                                             : write_call(w, name, node, 0);
}

// These truncate, unlike floor and mod, so the config defines them.
static Binding write_division(Writer *w, const ASTNode_t *node, bool is_remainder) {
    SbmlModel *model = w->model;
    require_operands(w, node, 2, 2);
    if (!model->quotient)
        model->quotient = name_invent(model, "quotient");
    if (is_remainder && !model->rem)
        model->rem = name_invent(model, "rem");
    return write_call(w, is_remainder ? model->rem : model->quotient, node, 0);
}

static Binding write_user_call(Writer *w, const ASTNode_t *node) {
    const Quantity *function =
        quantity_find(w->model, ASTNode_getName(node), &(Math){.place = w->math->place});
    if (function->kind != KIND_FUNCTION || !function->definition.tree)
        refuse(w->arena, w->math->place, "'%.60s' is called here, but %s", function->id,
               function->kind == KIND_FUNCTION ? "has no formula" : "is not a function");
    return write_call(w, function->name, node, 0);
}

static Phrase rate_of(const Writer *w, Quantity *quantity) {
    if (quantity->role == ROLE_STATE)
        return (Phrase){arena_format(w->arena, "%s'", quantity->name), BINDS_ALL};
    if (quantity->definition.tree || quantity->role == ROLE_UNKNOWN ||
        quantity->kind == KIND_ARGUMENT)
        refuse(w->arena, w->math->place,
               "rateOf needs the rate of '%.60s', which SBML does not define\nit has none for a "
               "function's argument, or for what an assignment rule or algebraic rule decides",
               quantity->id);
    if (quantity->role != ROLE_AMOUNT)
        return phrase_number(w->arena, 0);
    Phrase rate = {arena_format(w->arena, "%s'", quantity->amount_name), BINDS_ALL};
    const Phrase growth = rate_of(w, quantity->compartment);
    if (quantity->compartment->role == ROLE_STATE)
        rate =
            (Phrase){arena_format(w->arena, "%s - %s*%s", rate.text, quantity->name, growth.text),
                     BINDS_SUM};
    return phrase_over(w->arena, rate, mention(quantity->compartment));
}

// Flattening leaves an id under rateOf multiplied or divided by constant conversion factors.
static Phrase rate_of_node(const Writer *w, const ASTNode_t *node) {
    const ASTNodeType_t type = ASTNode_getType(node);
    if (type == AST_NAME)
        return rate_of(w, quantity_find(w->model, ASTNode_getName(node), w->math));
    if (!w->model->digest->has_submodels || (type != AST_TIMES && type != AST_DIVIDE) ||
        ASTNode_getNumChildren(node) != 2)
        refuse(w->arena, w->math->place, "rateOf takes an id, and not a formula");
    const Math factor = {ASTNode_getChild(node, 1), w->math->place, w->math->scope};
    return (type == AST_TIMES ? phrase_times : phrase_over)(
        w->arena, rate_of_node(w, ASTNode_getChild(node, 0)), formula_of(w->model, &factor));
}

static Phrase number_of(Arena *arena, const ASTNode_t *node) {
    if (ASTNode_getType(node) == AST_RATIONAL)
        return phrase_over(arena, phrase_number(arena, (double)ASTNode_getNumerator(node)),
                           phrase_number(arena, (double)ASTNode_getDenominator(node)));
    if (ASTNode_getType(node) != AST_REAL_E)
        return phrase_number(arena, ASTNode_getValue(node));
    // libSBML's own product with a power of ten is a rounding error off.
    char *end;
    const double number =
        strtod(arena_format(arena, "%se%ld", NUMBER_TEXT(ASTNode_getMantissa(node)),
                            ASTNode_getExponent(node)),
               &end);
    return phrase_number(arena, *end ? ASTNode_getValue(node) : number);
}

static Binding write_from_tables(Writer *w, const ASTNode_t *node) {
    const ASTNodeType_t type = ASTNode_getType(node);
    for (size_t i = 0; i < COUNT_OF(chains); i++)
        if (chains[i].type == type)
            return write_chain(w, node, &chains[i]);
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (forms[i].type == type)
            return write_form(w, node, &forms[i]);
    refuse(w->arena, w->math->place, "this formula has %.60s, which is not part of SBML's core",
           operator_name(node));
}

static Binding write_by_type(Writer *w, const ASTNode_t *node) {
    if (ASTNode_isNumber(node))
        return add_phrase(w, number_of(w->arena, node));
    switch (ASTNode_getType(node)) {
    case AST_NAME:
        return add_phrase(w, mention(quantity_find(w->model, ASTNode_getName(node), w->math)));
    case AST_FUNCTION: return write_user_call(w, node);
    case AST_MINUS: return write_minus(w, node);
    case AST_LOGICAL_XOR: return write_xor(w, node);
    case AST_FUNCTION_PIECEWISE: return write_piecewise(w, node);
    case AST_FUNCTION_ROOT: return write_root(w, node);
    case AST_FUNCTION_LOG: return write_logarithm(w, node);
    case AST_FUNCTION_MIN: return write_extreme(w, node, "min");
    case AST_FUNCTION_MAX: return write_extreme(w, node, "max");
    case AST_FUNCTION_QUOTIENT: return write_division(w, node, false);
    case AST_FUNCTION_REM: return write_division(w, node, true);
    case AST_FUNCTION_RATE_OF:
        require_operands(w, node, 1, 1);
        return add_phrase(w, rate_of_node(w, ASTNode_getChild(node, 0)));
    case AST_FUNCTION_DELAY:
        refuse(w->arena, w->math->place,
               "this formula uses delay(), which is not supported\nbefint does not solve delay "
               "equations; an event may have a delay");
    default: return write_from_tables(w, node);
    }
}

static Binding write_node(Writer *w, const ASTNode_t *node) {
    math_check_depth(w->arena, w->math, ++w->depth);
    const Binding binding = write_by_type(w, node);
    w->depth--;
    return binding;
}

Phrase formula_of(SbmlModel *model, const Math *math) {
    Writer w = {model, model->arena, .math = math};
    const Binding binding = write_node(&w, math->tree);
    return (Phrase){w.text.items, binding};
}

Phrase condition_of(SbmlModel *model, const Math *math) {
    Writer w = {model, model->arena, .math = math};
    const Binding binding = write_truth(&w, math->tree);
    return (Phrase){w.text.items, binding};
}
