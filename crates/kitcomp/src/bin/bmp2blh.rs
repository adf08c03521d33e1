fn main() -> std::process::ExitCode {
    kitcomp::bmp2blh()
}
