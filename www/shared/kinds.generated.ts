// Written from src/document/kinds.rs by `UPDATE=1 cargo test --lib kinds`.

export const TABLE = {
  "vacancySite": {"path":"vacancy.sites","name":"vacancy site","heading":"Vacancy sites","role":"loneState","positions":[null,"at",null]},
  "vacancyJump": {"path":"vacancy.jumps","name":"vacancy jump","heading":"Vacancy jumps","role":"loneJump","positions":[null,"from","to"]},
  "soluteSite": {"path":"solute.sites","name":"solute site","heading":"Solute sites","role":"soluteSite","positions":["at",null,null]},
  "pair": {"path":"solute.pairs","name":"pair","heading":"Solute–vacancy pairs","role":"pair","positions":["solute","vacancy",null]},
  "soluteJump": {"path":"solute.jumps","name":"jump near solute","heading":"Jumps near the solute","role":"pairJump","positions":["solute","from","to"]},
  "exchange": {"path":"solute.exchanges","name":"exchange","heading":"Solute–vacancy exchanges","role":"pairJump","positions":["solute","vacancy",null]},
  "defectState": {"path":"defect.states","name":"defect state","heading":"States of the defect","role":"loneState","positions":[null,null,null]},
  "defectJump": {"path":"defect.jumps","name":"defect jump","heading":"Jumps of the defect","role":"loneJump","positions":[null,null,null]},
  "soluteState": {"path":"solute.states","name":"state with solute","heading":"States with the solute","role":"pair","positions":[null,null,null]},
} as const;
