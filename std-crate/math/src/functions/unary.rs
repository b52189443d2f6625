//! The methods of `Math` that make one Number of another.

use zuzu_std_core::prelude::*;

use super::Math;

macro_rules! unary {
    ($($(#[doc = $doc:literal])+ $name:ident($x:ident) = $result:expr;)*) => {
        #[library::methods(UNARY)]
        impl Math {$(
            $(#[doc = $doc])+
            #[inline]
            pub fn $name($x: f64) -> f64 {
                $result
            }
        )*}
    };
}

unary! {
    /// e to the power of `x`.
    exp(x) = x.exp();
    /// The natural logarithm of `x`.
    log(x) = x.ln();
    /// The logarithm of `x` to base 10.
    log10(x) = x.log10();
    /// `x` degrees, in radians.
    deg2rad(x) = x.to_radians();
    /// `x` radians, in degrees.
    rad2deg(x) = x.to_degrees();
    /// The sine of `x`.
    sin(x) = x.sin();
    /// The cosine of `x`.
    cos(x) = x.cos();
    /// The tangent of `x`.
    tan(x) = x.tan();
    /// The cosecant of `x`.
    cosec(x) = x.sin().recip();
    /// The secant of `x`.
    sec(x) = x.cos().recip();
    /// The cotangent of `x`.
    cotan(x) = x.tan().recip();
    /// The angle whose sine is `x`.
    asin(x) = x.asin();
    /// The angle whose cosine is `x`.
    acos(x) = x.acos();
    /// The angle whose tangent is `x`.
    atan(x) = x.atan();
    /// The angle whose cosecant is `x`.
    acosec(x) = x.recip().asin();
    /// The angle whose secant is `x`.
    asec(x) = x.recip().acos();
    /// The angle whose cotangent is `x`.
    acotan(x) = x.recip().atan();
    /// The hyperbolic sine of `x`.
    sinh(x) = x.sinh();
    /// The hyperbolic cosine of `x`.
    cosh(x) = x.cosh();
    /// The hyperbolic tangent of `x`.
    tanh(x) = x.tanh();
    /// The hyperbolic cosecant of `x`.
    cosech(x) = x.sinh().recip();
    /// The hyperbolic secant of `x`.
    sech(x) = x.cosh().recip();
    /// The hyperbolic cotangent of `x`.
    cotanh(x) = x.tanh().recip();
    /// The Number whose hyperbolic sine is `x`.
    asinh(x) = x.asinh();
    /// The Number whose hyperbolic cosine is `x`.
    acosh(x) = x.acosh();
    /// The Number whose hyperbolic tangent is `x`.
    atanh(x) = x.atanh();
    /// The Number whose hyperbolic cosecant is `x`.
    acosech(x) = x.recip().asinh();
    /// The Number whose hyperbolic secant is `x`.
    asech(x) = x.recip().acosh();
    /// The Number whose hyperbolic cotangent is `x`.
    acotanh(x) = x.recip().atanh();
}
