//! Generates the C header into `OUT_DIR`. `tests/c_api.rs` fails if `include/steinbit.h` differs.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(small, unoptimised)");
    match std::env::var("OPT_LEVEL").as_deref() {
        Ok("s" | "z") => println!("cargo::rustc-cfg=small"),
        Ok("0") => println!("cargo::rustc-cfg=unoptimised"),
        _ => {}
    }
    // Loading the unwinder as a shared library is a tenth of the program's time on a small graph.
    if std::env::var("TARGET").is_ok_and(|target| target.ends_with("linux-gnu")) {
        println!("cargo::rustc-link-arg-bins=-Wl,--whole-archive,-lgcc_eh,--no-whole-archive");
    }
    #[cfg(feature = "capi")]
    write_header();
}

#[cfg(feature = "capi")]
fn write_header() {
    let variable = |name| std::env::var(name).expect("cargo sets it");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-changed=src/capi");
    // The tests need it to find a C compiler.
    println!("cargo::rustc-env=STEINBIT_TARGET={}", variable("TARGET"));

    // From the source, not from the crate: that would run `cargo metadata`, which may download.
    let config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    let builder = cbindgen::Builder::new().with_config(config).with_src("src/capi/mod.rs");
    let mut header = Vec::new();
    builder.generate().expect("cbindgen can parse src/capi").write(&mut header);

    let mut header = String::from_utf8(header).expect("the header is UTF-8");
    for (placeholder, text) in [
        ("Handle solver", "steinbit_solver *solver".to_owned()),
        ("Handle *copy", "steinbit_solver **copy".to_owned()),
        ("Handle steinbit_", "steinbit_solver *steinbit_".to_owned()),
        ("STEINBIT_RESULT_", "STEINBIT_".to_owned()),
        ("@VERSION@", variable("CARGO_PKG_VERSION")),
        ("@MAJOR@", variable("CARGO_PKG_VERSION_MAJOR")),
        ("@MINOR@", variable("CARGO_PKG_VERSION_MINOR")),
        ("@PATCH@", variable("CARGO_PKG_VERSION_PATCH")),
    ] {
        header = header.replace(placeholder, &text);
    }
    // Rust takes these as `int`, because C may pass any number.
    for name in ["cpu", "effort", "fixing", "keep", "method", "status", "variables"] {
        for end in [')', ','] {
            let typed = format!("steinbit_{name} {name}{end}");
            header = header.replace(&format!("int {name}{end}"), &typed);
        }
    }
    let mut contents = String::new();
    for (number, (title, first)) in (1..).zip(sections()) {
        let declared = header.rfind(&format!("{first}(")).expect("the header has each function");
        let start = header[..declared].rfind("/**").expect("each function is documented");
        let rule = "=".repeat(86);
        header.insert_str(start, &format!("/* {rule}\n * {number}. {title}\n * {rule} */\n\n"));
        contents += &format!("\n *     {number}. {title}");
    }
    let header = header.replace("@SECTIONS@", &contents);
    let path = std::path::Path::new(&variable("OUT_DIR")).join("steinbit.h");
    std::fs::write(path, header).expect("OUT_DIR is writable");
}

/// The title of each section of the header, and its first function, by the list in `src/capi/mod.rs`.
#[cfg(feature = "capi")]
fn sections() -> Vec<(String, String)> {
    let read = |name: &str| std::fs::read_to_string(format!("src/capi/{name}.rs")).expect(name);
    let first_function = |module: &str| {
        let source = read(module.strip_prefix("mod ")?.strip_suffix(';')?);
        Some(source.split_once("extern \"C\" fn ")?.1.split_once('(')?.0.to_owned())
    };
    let section = |text: &str| {
        let (title, modules) = text.split_once('\n')?;
        let first = modules.lines().find_map(first_function)?;
        Some((title.trim_end().trim_end_matches('.').to_owned(), first))
    };
    read("mod").split("\n// ").skip(1).filter_map(section).collect()
}
