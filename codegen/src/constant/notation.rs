//! How digits are written.

use numsys_plan as plan;

use super::structs;

structs! {
    plan::Notation { digits, values, base, polynomial, generator, names, radicals, roots_of_unity, cosines }
    plan::Coordinates { numerators, denominator }
    plan::NamedValue { name, value }
    plan::Radical { radicand, index, root }
    plan::CirclePart { order, value }
}
