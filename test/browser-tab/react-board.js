import { createElement as h, useEffect, useState } from "react";
import { createRoot } from "react-dom/client";

/** Its fields are controlled, so a value that React has not heard of is lost. */
function CardForm({ onSave }) {
  const [card, setCard] = useState({ title: "", due: "", urgent: false });
  const field = (label, type, property = "value") => {
    const name = label.toLowerCase();
    const onChange = ({ target }) => setCard((before) => ({ ...before, [name]: target[property] }));
    return h("label", null, label, h("input", { name, type, [property]: card[name], onChange }));
  };
  const action = () => onSave(Object.values(card).join(" "));
  return h(
    "form",
    { action },
    field("Title", "text"),
    field("Due", "date"),
    field("Urgent", "checkbox", "checked"),
    h("button", { type: "submit" }, "Add"),
  );
}

function Board() {
  const [cards, setCards] = useState([]);
  const [isAdding, setAdding] = useState(false);
  useEffect(() => {
    fetch("/cards").then(async (response) => setCards([await response.text()]));
  }, []);
  const onSave = (card) => {
    setCards([...cards, card]);
    setAdding(false);
  };
  return h(
    "main",
    null,
    cards.map((card) => h("p", { key: card, className: "card" }, card)),
    isAdding ? h(CardForm, { onSave }) : h("button", { type: "button", onClick: () => setAdding(true) }, "New card"),
  );
}

createRoot(document.getElementById("root")).render(h(Board));
