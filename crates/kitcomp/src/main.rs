fn main() -> std::process::ExitCode {
    kitcomp::kitcomp()
}
