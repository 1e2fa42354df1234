//! What the compiled code of a script relies on in other scripts.

use std::collections::BTreeSet;

use tioga_resource::{Instruction, Opcode, Script, VariableKind, kernel};

#[derive(Default)]
pub(super) struct Uses {
    /// Script and slot.
    pub(super) exports: BTreeSet<(u16, u16)>,
    /// The species that its code names.
    pub(super) classes: BTreeSet<u16>,
    pub(super) globals: BTreeSet<u16>,
}

impl Uses {
    /// `loaders` are the selectors, such as `newRoom`, whose arguments are scripts of which export 0 is loaded.
    pub(super) fn of(script: &Script, bytes: &[u8], loaders: &[u16]) -> Self {
        let script_id = kernel::number("ScriptID").map(i32::from);
        let mut uses = Self::default();
        // The constants on top of the stack, as far as the instructions just before show them.
        let mut pushed: Vec<u16> = Vec::new();
        let mut loaded = None;
        for instruction in Instruction::decode_all(bytes, script.code.clone()).flatten() {
            let [first, second, _] = instruction.values.map(|value| value as u16);
            let constant = match instruction.opcode {
                Opcode::PUSHI => Some(first),
                Opcode::PUSH0 => Some(0),
                Opcode::PUSH1 => Some(1),
                Opcode::PUSH2 => Some(2),
                Opcode::PUSH => loaded,
                Opcode::DUP => pushed.last().copied(),
                _ => None,
            };
            loaded = (instruction.opcode == Opcode::LDI).then_some(first);
            if constant.is_some() || loaded.is_some() {
                pushed.extend(constant);
                continue;
            }
            match (instruction.opcode, pushed.as_slice()) {
                (Opcode::CALLE, _) => uses.exports.extend([(first, second)]),
                (Opcode::CALLB, _) => uses.exports.extend([(0, first)]),
                (Opcode::CLASS | Opcode::SUPER, _) => uses.classes.extend([first]),
                (Opcode::CALLK, _) if Some(first.into()) != script_id => {}
                (Opcode::CALLK, &[.., script]) if second == 2 => uses.exports.extend([(script, 0)]),
                (Opcode::CALLK, &[.., script, slot]) if second == 4 => {
                    uses.exports.extend([(script, slot)])
                }
                _ => {}
            }
            if let Some((VariableKind::Global, slot)) = instruction.variable() {
                uses.globals.insert(slot);
            }
            uses.add_loaded_scripts(&pushed, loaders);
            pushed.clear();
        }
        uses
    }

    /// Finds `selector count script` among constants pushed in a row.
    fn add_loaded_scripts(&mut self, pushed: &[u16], loaders: &[u16]) {
        for window in pushed.windows(3) {
            if let &[selector, 1..=2, script] = window
                && loaders.contains(&selector)
            {
                self.exports.insert((script, 0));
            }
        }
    }
}
