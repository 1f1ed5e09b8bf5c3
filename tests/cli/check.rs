//! `emso check`.

use crate::emso;

#[test]
fn bad_usage_is_exit_code_2() {
    emso(&["check"]).exits(2).complains("<FILE|--expression");
    let timeout = emso(&["check", "--timeout", "-1", "-e", "true"]);
    timeout.exits(2).complains("seconds above 0");
}
