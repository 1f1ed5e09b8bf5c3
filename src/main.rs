fn main() -> std::process::ExitCode {
    emso::run_command_line()
}
