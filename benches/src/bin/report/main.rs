mod instructions; mod shell; mod table;
fn main() {
    let cases = gml_benches::cases();
    if std::env::args().nth(1).as_deref() == Some(instructions::UNDER_CALLGRIND) { return instructions::run_twice(&cases) }
    let f = table::Figures { cases: &cases, values: instructions::per_item(&cases) };
    for h in ["inlined","boxed","iterator"] { println!("{}", f.table(h,h,1)); }
    let f = table::Figures { cases: &cases, values: cases.iter().map(|c| c.run(0).bytes as f64).collect() };
    println!("{}", f.table("bytes","inlined",0));
}
