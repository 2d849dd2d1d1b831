//! How digits are written.

use numsys_plan as plan;

use super::structs;

structs! {
    plan::Notation { digits, values, base, polynomial, generator, names, radicals }
    plan::Coordinates { numerators, denominator }
    plan::NamedValue { name, value }
    plan::Radical { square, root }
}
