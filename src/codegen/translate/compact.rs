//! The compact translation, for a function so large that Cranelift would take minutes and gigabytes over it.
//!
//! Every variable has a place in the function's frame, so no value is live in a register for long. And each
//! long run of steps becomes a *piece*: a function of its own, which is given the frame's address.

use std::rc::Rc;

use cranelift_codegen::ir::{InstBuilder, StackSlot, StackSlotData, StackSlotKind, Value, types};
use rustc_hash::FxHashMap;

use super::Translator;
use crate::anf::*;
use crate::codegen::Effort;
use crate::codegen::unit::{Piece, Symbol, WORD};

/// The most steps in a piece, and in a join within one.
const PIECE: usize = 250;

pub struct Frame {
    base: Base,
    offsets: Rc<FxHashMap<Var, usize>>,
}

#[derive(Clone, Copy)]
enum Base {
    Own(StackSlot),
    /// In a piece, the argument.
    Given(Value),
}

impl<'u> Translator<'_, 'u> {
    pub(super) fn make_frame(&mut self, function: &Function<Count>) {
        let vars = function.body.all_steps().flat_map(Step::bound).chain(&function.parameters).copied();
        let offsets: FxHashMap<Var, usize> = vars.zip((0..).step_by(WORD)).collect();
        let slot = StackSlotData::new(StackSlotKind::ExplicitSlot, (offsets.len() * WORD) as u32, 3);
        self.frame = Some(Frame {
            base: Base::Own(self.builder.create_sized_stack_slot(slot)),
            offsets: Rc::new(offsets),
        });
        self.effort = Effort::Least;
    }

    /// In the compact translation: the frame's address, and the variable's offset from it.
    pub(super) fn place(&mut self, var: Var) -> Option<(Value, usize)> {
        let offset = self.frame.as_ref()?.offsets[&var];
        Some((self.frame_address()?, offset))
    }

    fn frame_address(&mut self) -> Option<Value> {
        Some(match self.frame.as_ref()?.base {
            Base::Own(slot) => self.builder.ins().stack_addr(types::I64, slot, 0),
            Base::Given(address) => address,
        })
    }

    /// Takes a whole piece off the front of the steps, if there is one, and calls it.
    pub(super) fn call_piece(&mut self, steps: &mut &'u [Step<Count>]) -> Option<()> {
        let Frame { base: Base::Own(_), offsets } = self.frame.as_ref()? else { return None };
        steps.get(..PIECE)?.iter().all(stays_inside).then_some(())?;
        self.unit.pieces.push(Piece { steps: steps.split_off(..PIECE)?, offsets: offsets.clone() });
        self.check_stack();
        self.stack_checked = true;
        let frame = self.frame_address()?;
        self.call_symbol(Symbol::Piece(self.unit.pieces.len() - 1), &[frame]);
        Some(())
    }

    pub(super) fn piece(&mut self, index: usize, frame: Value) {
        let Piece { steps, offsets } = self.unit.pieces[index].clone();
        (self.frame, self.effort) = (Some(Frame { base: Base::Given(frame), offsets }), Effort::Least);
        self.steps(steps);
        self.builder.ins().return_(&[]);
    }
}

/// Whether the next step follows this one, unless the run stops.
fn stays_inside(step: &Step<Count>) -> bool {
    !matches!(step, Step::Join(label, _, body) if !body.always_jumps_to(*label, PIECE))
}
