//! The x86-64 paths, put together from the BMI2, AVX2 and portable primitives.

use super::avx2::Avx2;
use super::bmi2::Bmi2;
use super::{CpuFeatures, Kernels, Portable};
use core::arch::x86_64::{__cpuid_count, _xgetbv, CpuidResult};
use core::sync::atomic::{AtomicU8, Ordering};

macro_rules! path {
    ($(#[$doc:meta])* $name:ident, $bits:ident, $vectors:ident, $features:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name($bits, $vectors);

        impl $name {
            /// # Safety
            #[doc = concat!("The CPU must support ", $features, ".")]
            pub unsafe fn assume_supported() -> Self {
                Self($bits {}, $vectors {})
            }
        }

        impl Kernels for $name {
            type Bits = $bits;
            type Vectors = $vectors;

            #[inline(always)]
            fn bits(self) -> $bits {
                self.0
            }

            #[inline(always)]
            fn vectors(self) -> $vectors {
                self.1
            }

            #[inline(always)]
            fn costs(self) -> impl super::Costs {
                self.1
            }

            #[inline(always)]
            fn floats(self) -> impl super::Floats {
                self.1
            }

            #[inline(always)]
            fn enter<T>(self, body: impl FnOnce() -> T) -> T {
                #[target_feature(enable = $features)]
                fn with_features<T>(body: impl FnOnce() -> T) -> T {
                    body()
                }
                // SAFETY: whoever made `self` vouched for these features.
                unsafe { with_features(body) }
            }
        }
    };
}

path! {
    /// AVX2 and BMI2.
    Both, Bmi2, Avx2, "avx2,bmi1,bmi2,popcnt"
}
path! {
    /// AVX2 alone.
    Avx2Only, Portable, Avx2, "avx2,popcnt"
}
path! {
    /// BMI2 alone.
    Bmi2Only, Bmi2, Portable, "bmi1,bmi2,popcnt"
}

#[allow(unused_unsafe, reason = "the intrinsic is safe only in newer compilers")]
fn cpuid(leaf: u32) -> CpuidResult {
    // SAFETY: every x86-64 CPU has CPUID.
    unsafe { __cpuid_count(leaf, 0) }
}

/// What the CPU has. It is asked only once, since a virtual machine traps each question.
pub fn features() -> CpuFeatures {
    /// The features, a bit each, above a bit that says that they are known.
    static KNOWN: AtomicU8 = AtomicU8::new(0);
    let mut bits = KNOWN.load(Ordering::Relaxed);
    if bits == 0 {
        let CpuFeatures { avx2, bmi2, slow_bmi2, .. } = read_cpuid();
        bits = 1 | u8::from(avx2) << 1 | u8::from(bmi2) << 2 | u8::from(slow_bmi2) << 3;
        KNOWN.store(bits, Ordering::Relaxed);
    }
    let [avx2, bmi2, slow_bmi2] = [1, 2, 3].map(|bit| bits >> bit & 1 == 1);
    CpuFeatures { avx2, bmi2, slow_bmi2, neon: false }
}

fn read_cpuid() -> CpuFeatures {
    let has = |register: u32, bit: u32| register >> bit & 1 == 1;
    let (vendor, basic) = (cpuid(0), cpuid(1));
    let extended = if vendor.eax >= 7 { cpuid(7).ebx } else { 0 };
    let (popcnt, xsave, avx) = (has(basic.ecx, 23), has(basic.ecx, 27), has(basic.ecx, 28));
    // SAFETY: the OSXSAVE bit says that XGETBV is enabled.
    let saves_ymm = xsave && unsafe { _xgetbv(0) } & 0b110 == 0b110;
    CpuFeatures {
        avx2: popcnt && avx && saves_ymm && has(extended, 5),
        bmi2: popcnt && has(extended, 3) && has(extended, 8),
        slow_bmi2: microcodes_bmi2(vendor.ebx.to_le_bytes(), basic.eax),
        neon: false,
    }
}

/// AMD and Hygon families before 19h (Zen 3) take hundreds of cycles for PDEP and PEXT.
pub fn microcodes_bmi2(vendor: [u8; 4], signature: u32) -> bool {
    let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
    matches!(&vendor, b"Auth" | b"Hygo") && family < 0x19
}
