//! The public enums that the readers need too.
//!
//! They parse with this crate's error, so they must be this crate's types, and the readers have a
//! twin of each. The conversions are no `From`, which would make the twins public.

/// Ties an enum to the readers' one of the same name. It compiles only if both have just these variants.
macro_rules! twin {
    ($name:ident: $($variant:ident),+) => {
        impl $name {
            const VARIANTS: &[Self] = &[$(Self::$variant),+];

            pub(super) fn to_readers(self) -> flowblock_readers::$name {
                match self {
                    $(Self::$variant => flowblock_readers::$name::$variant,)+
                }
            }

            #[allow(dead_code, reason = "it also checks that the twin has no other variant")]
            pub(super) fn from_readers(twin: flowblock_readers::$name) -> Self {
                match twin {
                    $(flowblock_readers::$name::$variant => Self::$variant,)+
                }
            }
        }
    };
}
pub(super) use twin;
