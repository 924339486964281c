// What report.css is for the screen, this is for the PDF: it sets each element of report.html.
// So the templates must stay well-formed XML, and a new element or class needs a rule in both files.

#let (ink, muted, rule, bad) = (rgb("#1b2430"), rgb("#5d6877"), rgb("#e5e9ef"), rgb("#c0181b"))
#let (good, warning) = (rgb("#13733f"), rgb("#92580a"))

#set document(title: sys.inputs.title)
#set text(font: sys.inputs.fonts.split(", "), size: 9.5pt, fill: ink, lang: "en")
#set par(leading: 0.62em, spacing: 1em)
#set page(paper: "a4", margin: (x: 18mm, top: 18mm, bottom: 20mm), footer: context {
  set text(7.5pt, muted)
  grid(columns: (1fr, auto), gutter: 2em, sys.inputs.title, counter(page).display("1 / 1", both: true))
})
#show regex("[0-9][0-9.,]* (h|min|km|t|kg)\\b"): box
#show title: set text(21pt)
#show title: set block(above: 10pt, below: 15pt)
#show heading.where(level: 1): set text(13.5pt)
#show heading.where(level: 1): set block(above: 26pt, below: 10pt)
#show heading.where(level: 2): set text(10.5pt)
#show heading.where(level: 2): set block(above: 17pt, below: 8pt)

#let has(node, class) = class in node.attrs.at("class", default: "").split()
#let elements(node) = node.children.filter(child => type(child) == dictionary)
#let styled(node, name) = node.attrs.style.match(regex(name + ": ([^;%]+)")).captures.first()
#let span(cell) = int(cell.attrs.at("colspan", default: "1"))

// A class that only changes the look of text.
#let toned(node, body) = {
  if has(node, "detail") { h(11pt) }
  if has(node, "bad") { text(bad, weight: "bold", body) }
  else if has(node, "good") { text(good, body) }
  else if has(node, "assumed") { text(warning, style: "italic", body) }
  else if has(node, "quiet") { text(muted, body) }
  else if has(node, "total") { strong(body) }
  else { body }
}

#let bar(node) = {
  let filled = elements(node).first()
  box(width: 100%, height: 5.5pt, radius: 3pt, fill: rule, clip: true, align(left, box(
    width: float(styled(filled, "width")) * 1%, height: 100%, fill: rgb(styled(filled, "background")),
  )))
}

#let verdict(node, body) = {
  let (fill, colour) = if has(node, "invalid") { ("#fde4e4", bad) }
    else if has(node, "unknown") { ("#fcf0d6", warning) } else { ("#dff3e7", good) }
  block(width: 100%, inset: (x: 10pt, y: 8.5pt), spacing: 8pt, radius: 4pt, fill: rgb(fill), text(colour, body))
}

#let tiles(node, set-node) = {
  let tile(part) = {
    let (name, value, remark) = elements(part).map(set-node)
    stack(spacing: 7pt, text(8pt, muted, name), text(15pt, value), text(8pt, muted, remark))
  }
  let parts = elements(node)
  // A frame of its own for each tile would not take the height of the row.
  block(spacing: 12pt, radius: 4pt, stroke: 0.7pt + rule, breakable: false, grid(
    columns: parts.map(_ => 1fr), inset: (left: 10pt, right: 4pt, y: 10pt),
    stroke: (x, _) => if x > 0 { (left: 0.7pt + rule) }, ..parts.map(tile),
  ))
}

#let set-table(node, inner) = {
  let (head, ..rows) = elements(node)
  let titles = elements(elements(head).first())
  let count = titles.map(span).sum()
  let words = has(node, "words")
  let columns = if has(node, "even") { (1.9fr,) + (1fr,) * (count - 1) }
    else if has(node, "settings") { (1.6fr, 1fr) }
    else if has(node, "facts") { (auto, 1fr) }
    else { (1fr,) + (auto,) * (count - 1) }
  if words {
    // The last column of text takes what room is left.
    let last = titles.filter(title => not has(title, "right")).len() - 1
    columns = range(count).map(place => if place < last { 21% } else if place == last { 1fr } else { auto })
  }
  for (place, title) in titles.enumerate() {
    if has(title, "wide") { columns.at(place) = 26% } else if has(title, "share") { columns.at(place) = 9% }
  }
  // A unit stands under its title.
  let titled(part, place) = if place == 0 { inner(part) } else {
    part.children.map(child => if type(child) == str { child.trim() } else { linebreak() + text(7.5pt, muted, weight: "regular", inner(child)) }).join()
  }
  let cell(row, place, part) = table.cell(
    colspan: span(part),
    align: (if has(part, "right") or not (words or place == 0 or has(part, "left")) { right } else { left })
      + (if part.tag == "th" { bottom } else { top }),
    if part.tag == "th" { text(8pt, weight: "bold", titled(part, place)) }
    else if place == 0 and has(node, "facts") { text(muted, inner(part)) }
    else { toned(row, toned(part, inner(part))) },
  )
  let cells(row) = elements(row).enumerate().map(((place, part)) => cell(row, place, part))
  set text(8.5pt)
  set par(leading: 0.5em)
  block(spacing: 12pt, breakable: words or (rows.len() > 14 and not has(node, "whole")), table(
    columns: columns,
    inset: (x, _) => (left: if x == 0 { 0pt } else if count > 5 and has(node, "even") { 6pt } else { 14pt }, right: 0pt, y: 4.6pt),
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt + rgb("#98a1ad") } else { 0.5pt + rule }),
    table.header(..cells(elements(head).first())),
    ..rows.map(cells).flatten(),
  ))
}

#let set-node(node) = {
  if type(node) == str { return node.replace(regex("[ \t\r\n]+"), " ") }
  let tag = node.tag
  if tag == "drawing" { return image(bytes(node.children.join()), format: "svg", width: 100%) }
  // As in a browser, the space at the ends of an element takes no room.
  let inner(part) = {
    let pieces = part.children.map(set-node)
    if pieces.len() == 0 { return [] }
    if type(pieces.first()) == str { pieces.first() = pieces.first().trim(at: start) }
    if type(pieces.last()) == str { pieces.last() = pieces.last().trim(at: end) }
    pieces.filter(piece => piece != "").sum(default: [])
  }
  let blocks() = elements(node).map(set-node)

  if tag in ("main", "header", "section") { blocks().join() }
  else if tag == "h1" { title(inner(node)) }
  else if tag == "h2" { heading(level: 1, inner(node)) }
  else if tag == "h3" { heading(level: 2, inner(node)) }
  else if tag == "table" { set-table(node, inner) }
  else if tag == "ul" { list(..blocks()) }
  else if tag == "figure" {
    let (picture, ..caption) = blocks()
    let frame = if has(node, "map") { (stroke: 0.7pt + rule, radius: 4pt, clip: true) }
    block(spacing: 12pt, breakable: false, stack(spacing: 6pt, block(..frame, picture), ..caption))
  }
  else if tag == "figcaption" { align(center, strong(inner(node))) }
  else if tag == "footer" { block(above: 22pt, text(8pt, muted, inner(node))) }
  else if has(node, "verdict") { verdict(node, inner(node)) }
  else if has(node, "tiles") { tiles(node, set-node) }
  else if has(node, "pair") {
    let long = elements(node).any(part => elements(part).len() > 30)
    block(spacing: 12pt, breakable: long, grid(columns: (1fr, 1fr), gutter: 18pt, ..blocks()))
  }
  else if has(node, "headline") {
    let (saving, changes) = blocks()
    block(above: 0pt, below: 16pt, stack(spacing: 9pt, text(14.5pt, saving), text(11pt, changes)))
  }
  else if has(node, "kicker") { block(text(8pt, muted, tracking: 0.08em, upper(inner(node)))) }
  else if has(node, "aside") { block(text(8pt, muted, inner(node))) }
  else if has(node, "notes") { block(sticky: true, node.children.join()) }
  else if has(node, "bar") { bar(node) }
  else if tag == "p" { block(sticky: has(node, "lead"), inner(node)) }
  else if tag == "i" { box(width: 6pt, height: 6pt, radius: 1.2pt, fill: rgb(styled(node, "background"))) + h(5pt) }
  else if tag == "small" { text(8pt, muted, weight: "regular", inner(node)) }
  else if tag in ("b", "strong") { strong(toned(node, inner(node))) }
  else if tag in ("li", "span") { toned(node, inner(node)) }
  else { panic("report.typ has no rule for the element " + tag) }
}

#xml(bytes(sys.inputs.page)).filter(node => type(node) == dictionary).map(set-node).join()
