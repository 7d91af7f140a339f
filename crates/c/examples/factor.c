/* Factors its argument, over the rationals or modulo a second argument, and prints the factors.
 *
 *   cc factor.c $(pkg-config --cflags --libs polycleave) -o factor
 *   ./factor '2*x^4 - 2*y^4'
 */
#include <inttypes.h>
#include <stdio.h>

#include <polycleave.h>

/* Prints a line with a power of a polynomial, and frees the polynomial. */
static polycleave_status print(polycleave_context *context, polycleave_poly *poly, int64_t exponent) {
    char *text;
    polycleave_status status = polycleave_poly_to_text(context, poly, &text);
    if (!status && exponent == 1) printf("%s\n", text);
    if (!status && exponent != 1) printf("(%s)^%" PRId64 "\n", text, exponent);
    polycleave_text_free(text);
    polycleave_poly_free(poly);
    return status;
}

static polycleave_status print_all(polycleave_context *context, const polycleave_factors *factors) {
    polycleave_poly *poly;
    size_t count;
    polycleave_status status = polycleave_factors_count(context, factors, &count);
    if (!status) status = polycleave_factors_unit(context, factors, &poly);
    if (!status) status = print(context, poly, 1);
    for (size_t i = 0; !status && i < count; i++) {
        int64_t multiplicity;
        status = polycleave_factors_get(context, factors, i, &poly, &multiplicity);
        if (!status) status = print(context, poly, multiplicity);
    }
    return status;
}

int main(int argc, char **argv) {
    if (argc != 2 && argc != 3) {
        fprintf(stderr, "usage: factor POLYNOMIAL [MODULUS]\n");
        return 2;
    }
    polycleave_context *context = polycleave_context_new();
    polycleave_field *field = NULL;
    polycleave_poly *poly = NULL;
    polycleave_factors *factors = NULL;

    polycleave_status status = polycleave_field_new(context, argv[2], NULL, 0, &field);
    if (!status) status = polycleave_poly_from_text(context, field, argv[1], NULL, 0, &poly);
    if (!status && *polycleave_message(context))
        fprintf(stderr, "warning: %s\n", polycleave_message(context));
    if (!status) status = polycleave_factor(context, poly, &factors);
    if (!status) status = print_all(context, factors);
    if (status) fprintf(stderr, "error: %s\n", polycleave_message(context));

    polycleave_factors_free(factors);
    polycleave_poly_free(poly);
    polycleave_field_free(field);
    polycleave_context_free(context);
    return status ? 1 : 0;
}
