//! What a kernel may ask of an instruction set.

/// The most residues that a vector holds.
pub const MAX_WIDTH: usize = 8;

/// The most products in a sum that [`Lanes::reduce_few`] takes.
pub const FEW: usize = 14;

/// The most products that [`Lanes::short_dot`] takes.
pub const SHORT: usize = 8;

/// Arithmetic on vectors of least residues, modulo one number or one binary polynomial.
///
/// A *lazy* vector holds residues that need not be least. Every least vector is a valid lazy one.
pub trait Lanes: Copy {
    /// The residues in a vector: 1, 2, 4 or 8.
    const WIDTH: usize;
    /// The most products or lazy vectors that a sum may take.
    const CAPACITY: usize;
    /// How many sums a loop should keep side by side, if fewer than 4 fit the registers.
    const SUMS: usize = 4;
    /// Whether [`Self::short_dot`] is much faster than a sum of as many products.
    const HAS_SHORT_DOT: bool = false;

    type Vector: Copy;
    /// A vector prepared to multiply others.
    type Factor: Copy;
    /// Sums of products, not yet reduced.
    type Sum: Copy;

    /// The first residues of `from`, and zeros if it is too short.
    fn load(self, from: &[u64]) -> Self::Vector;
    /// Stores as many residues as fit.
    fn store(self, to: &mut [u64], a: Self::Vector);
    fn splat(self, a: u64) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn factor(self, a: Self::Vector) -> Self::Factor;
    /// The lazy product of a lazy vector.
    fn mul_lazy(self, a: Self::Vector, b: Self::Factor) -> Self::Vector;
    /// The least residues of a lazy vector.
    fn settle(self, a: Self::Vector) -> Self::Vector;

    /// The sum whose only term is `a`.
    fn start(self, a: Self::Vector) -> Self::Sum;
    /// `sum + a * b`.
    fn accumulate(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    /// `sum + a`, for a lazy `a`.
    fn include(self, sum: Self::Sum, a: Self::Vector) -> Self::Sum;
    fn merge(self, a: Self::Sum, b: Self::Sum) -> Self::Sum;
    fn reduce(self, sum: Self::Sum) -> Self::Vector;
    /// The total of all lanes.
    fn total(self, sum: Self::Sum) -> u64;

    #[inline(always)]
    fn empty(self) -> Self::Sum {
        self.start(self.splat(0))
    }

    /// [`Self::reduce`] for a sum of at most [`FEW`] products.
    #[inline(always)]
    fn reduce_few(self, sum: Self::Sum) -> Self::Vector {
        self.reduce(sum)
    }

    /// `y + a * b`.
    #[inline(always)]
    fn add_mul(self, y: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.reduce_few(self.accumulate(self.start(y), a, b))
    }

    /// The sum of `a[i] * b[i]`, for 1 to [`SHORT`] products.
    #[inline(always)]
    fn short_dot<const N: usize>(
        self,
        a: &[Self::Vector; N],
        b: &[Self::Vector; N],
    ) -> Self::Vector {
        let mut sum = self.empty();
        for i in 0..N {
            sum = self.accumulate(sum, a[i], b[i]);
        }
        self.reduce_few(sum)
    }

    /// The totals of eight sums that only [`Self::include`] has added to.
    #[inline(always)]
    fn totals(self, sums: &[Self::Sum; 8], to: &mut [u64]) {
        for (to, &sum) in to.iter_mut().zip(sums) {
            *to = self.total(sum);
        }
    }

    #[inline(always)]
    fn mul_by(self, a: Self::Vector, b: Self::Factor) -> Self::Vector {
        self.settle(self.mul_lazy(a, b))
    }

    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.mul_by(a, self.factor(b))
    }
}

/// Lanes of integers modulo a word, with what transforms need.
pub trait Modular: Lanes {
    /// As [`Lanes::load`], for any words.
    fn load_words(self, from: &[u64]) -> Self::Vector;
    /// Reads eight vectors as rows of eight residues, and returns the columns.
    fn columns(self, rows: [Self::Vector; 8]) -> [Self::Vector; 8];
    /// Undoes [`Self::columns`].
    fn rows(self, columns: [Self::Vector; 8]) -> [Self::Vector; 8];

    /// The factor by which twiddle factors are multiplied when they are stored.
    #[inline(always)]
    fn twiddle_radix(self) -> Self::Vector {
        self.splat(1)
    }

    /// Prepares a stored twiddle factor. The modulus is odd.
    #[inline(always)]
    fn twiddle(self, stored: Self::Vector) -> Self::Factor {
        self.factor(stored)
    }

    /// `[x + w y, x - w y]`, on least vectors or on earlier results.
    #[inline(always)]
    fn butterfly(self, x: Self::Vector, y: Self::Vector, w: Self::Factor) -> [Self::Vector; 2] {
        let product = self.mul_by(y, w);
        [self.add(x, product), self.sub(x, product)]
    }

    /// `[x + y, w (x - y)]`, on least vectors or on earlier results.
    #[inline(always)]
    fn transposed_butterfly(
        self,
        x: Self::Vector,
        y: Self::Vector,
        w: Self::Factor,
    ) -> [Self::Vector; 2] {
        [self.add(x, y), self.mul_by(self.sub(x, y), w)]
    }

    /// The least residues of a result of either butterfly.
    #[inline(always)]
    fn settle_butterfly(self, a: Self::Vector) -> Self::Vector {
        a
    }
}
