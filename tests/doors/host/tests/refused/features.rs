fn main() {
    let _: zuzu_runtime::Result<f64> = zuzu_runtime::zuzu!(from std/math import Math; Math.sin(1));
}
