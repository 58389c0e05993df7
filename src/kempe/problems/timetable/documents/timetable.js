"use strict";
// Users' text only ever enters the page as text nodes.

const MOST_STUDENTS = 30;
const index = JSON.parse(document.getElementById("index").textContent);
const search = document.getElementById("search");
const found = document.getElementById("found");

const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();
const exams = index.exams.map((exam, number) => ({ ...exam, number, key: folded(`${exam.name} ${exam.title}`) }));
const students = index.students.map(([name, sittings]) => ({ name, sittings, key: folded(name) }));

function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

function showExams(heading, rows) {
  const headings = { day: "Day", time: "Time", slot: "Slot", name: "Exam", title: "Title", students: "Students", rooms: "Room" };
  const columns = Object.keys(headings).filter((column) => rows.some((row) => row[column]));
  const line = (tag, texts) => element("tr", ...columns.map((column) => element(tag, texts[column])));
  const body = element("tbody");
  for (const row of rows) {
    body.append(line("td", { ...row, name: `${row.signs} ${row.name}`.trim() }));
    if (row.signs) body.lastChild.classList.add("marked");
    document.getElementById(`exam-${row.number}`).classList.add("found");
  }
  found.append(element("h2", heading), element("table", element("thead", line("th", headings)), body));
}

function showStudent(student) {
  const rows = student.sittings.map(([exam, room]) => ({ ...exams[exam], students: "", rooms: index.rooms[room] ?? "" }));
  showExams(`Student ${student.name}`, rows);
}

function offerStudents(matches) {
  const choices = element("p");
  for (const student of matches.slice(0, MOST_STUDENTS)) {
    const button = element("button", student.name);
    button.addEventListener("click", () => {
      clear();
      search.value = student.name;
      showStudent(student);
    });
    choices.append(button);
  }
  if (matches.length > MOST_STUDENTS) choices.append(`and ${matches.length - MOST_STUDENTS} more`);
  found.append(element("h2", "Students"), choices);
}

function clear() {
  found.replaceChildren();
  for (const item of document.querySelectorAll("li.found")) item.classList.remove("found");
}

function update() {
  clear();
  const query = folded(search.value);
  if (!query) return;
  const exact = students.filter((student) => student.key === query);
  const people = exact.length ? exact : students.filter((student) => student.key.includes(query));
  const papers = exams.filter((exam) => (exact.length ? folded(exam.name) === query : exam.key.includes(query)));
  if (people.length === 1) showStudent(people[0]);
  if (people.length > 1) offerStudents(people);
  if (papers.length) showExams("Exams", papers.sort((one, other) => one.turn - other.turn));
  if (!people.length && !papers.length) found.append(element("p", "No student or exam matches."));
}

search.hidden = false;
search.oninput = update; // It replaces the handler of an answer that was shown before.
update();
