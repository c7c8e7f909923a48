"""A document as one HTML file that asks nothing of any host."""

from base64 import b64encode

from jinja2 import Environment, StrictUndefined

from components.report.document import Document, writable
from components.report.static import image

_STYLE = """
body { max-width: 50rem; margin: 0 auto; padding: 2.5rem 1.5rem 4rem; background: #fff;
  color: #1c2833; font: 15px/1.55 "Segoe UI", "Helvetica Neue", Arial, sans-serif;
  overflow-wrap: break-word; -webkit-print-color-adjust: exact; print-color-adjust: exact; }
h1 { margin: 0; color: #0d2b3b; font-size: 2em; line-height: 1.2; letter-spacing: -0.015em; }
h2 { margin: 2em 0 0.6em; padding-bottom: 0.2em; border-bottom: 1px solid #b4c0cc;
  color: #14708f; font-size: 1.3em; break-after: avoid; }
h3 { margin: 1.2em 0 0.3em; font-size: 1em; break-after: avoid; }
p, ul { margin: 0 0 0.8em; } li { margin-bottom: 0.25em; } a { color: #14708f; }
header p { margin-top: 0.4em; color: #566778; }
header .stamp { padding: 0.5em 0.9em; background: #fdf3dc; color: #6b4a00; font-weight: 600; }
nav { display: flex; flex-wrap: wrap; gap: 0.2em 1.2em; font-size: 0.87em; }
nav a { text-decoration: none; }
.callout { margin: 1em 0; padding: 0.8em 1.1em; border-left: 3px solid #14708f;
  background: #eef5f8; break-inside: avoid; }
.callout h3 { margin: 0 0 0.2em; font-size: 1.08em; } .callout p { margin: 0; }
figure { margin: 1.4em 0; break-inside: avoid; } img { display: block; width: 100%; }
figcaption, caption { padding: 0.4em 0; color: #44535f; font-size: 0.87em; text-align: left; }
caption { break-after: avoid; }
p.small { margin: 0.3em 0; color: #44535f; font-size: 0.87em; }
.table { margin: 1.2em 0; overflow-x: auto; } .short { break-inside: avoid; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25em 0.5em; font-size: 0.83em; line-height: 1.3; text-align: left;
  vertical-align: top; }
th { border-top: 1.5px solid #1c2833; border-bottom: 1px solid #1c2833; vertical-align: bottom; }
tr { break-inside: avoid; } tbody tr:nth-child(even) { background: #f5f7f9; }
tbody tr:last-child td { border-bottom: 1.5px solid #1c2833; }
.number { text-align: right; } td.number, td.brief, pre span { white-space: nowrap; }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 0.15em 1.2em;
  font-size: 0.93em; } dt { color: #566778; } dd { margin: 0; }
pre { padding: 0.8em 1em; background: #f0f4f7; font-size: 0.85em; white-space: pre-wrap; }
.reference { margin-bottom: 0.4em; padding-left: 2em; font-size: 0.93em; text-indent: -2em; }
@page { margin: 20mm 18mm;
  @bottom-center { content: counter(page); color: #566778; font: 9pt Arial, sans-serif; } }
@media print { body { max-width: none; padding: 0; font-size: 9.5pt; line-height: 1.42; }
  nav { display: none; } .table { overflow: visible; } h2 { margin-top: 1.4em; } }
"""
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{{ document.title }}</title>
<link rel="icon" href="data:,">
<style>{{ style | safe }}</style>
</head>
<body>
<header>
<h1>{{ document.title }}</h1>
<p>{{ document.subtitle }}</p>
{% if document.stamp %}<p class="stamp">{{ document.stamp }}: not a real stock.</p>{% endif %}
<nav aria-label="Contents">{% for section in document.sections %}
<a href="#section-{{ loop.index }}">{{ loop.index }}&nbsp;{{ section.title }}</a>
{% endfor %}</nav>
</header>
<main>
{% for section, blocks in document.numbered() %}
<h2 id="section-{{ loop.index }}">{{ loop.index }}&ensp;{{ section.title }}</h2>
{% for block, number in blocks %}
{% set kind = block.__class__.__name__ %}
{% if kind == "Text" %}
<p{% if block.small %} class="small"{% endif %}>
{%- if block.lead %}<strong>{{ block.lead }}</strong> {% endif %}{{ block.text }}</p>
{% elif kind == "Callout" %}
<div class="callout"><h3>{{ block.title }}</h3><p>{{ block.text }}</p></div>
{% elif kind == "BulletList" %}
<h3>{{ block.title }}</h3>
<ul>{% for line in block.lines %}<li>{{ line }}</li>{% endfor %}</ul>
{% elif kind == "Facts" %}
<dl>{% for term, text in block.terms.items() if text %}
<dt>{{ term }}</dt><dd>{{ text }}</dd>
{% endfor %}</dl>
{% elif kind == "Bibliography" %}
{% for entry in block.entries %}<p class="reference">{{ entry }}</p>{% endfor %}
{% elif kind == "Command" %}
<pre><code>{% for word in block.line.split(" ") %}
<span>{{ word }}</span>{{ "" if loop.last else " " }}{% endfor %}</code></pre>
{% elif kind == "Attachment" %}
<p><a download="{{ block.name }}"
  href="data:application/octet-stream;base64,{{ block.content | base64 }}">
Save {{ block.name }}</a></p>
{% elif kind == "Figure" %}
<figure><img alt="{{ block.title }}"
  src="data:image/svg+xml;base64,{{ image(block.figure, 'svg', document.stamp) | base64 }}">
<figcaption><strong>Figure {{ number }}.</strong> {{ document.legend(block) }}</figcaption></figure>
{% else %}
<div class="table{{ ' short' if block.rows | length <= 30 }}"><table>
<caption><strong>Table {{ number }}.</strong> {{ document.legend(block) }}</caption>
<thead><tr>{% for column in block.columns %}
<th scope="col"{% if column.number %} class="number"{% endif %}>{{ column.title }}</th>
{% endfor %}</tr></thead>
<tbody>{% for row in block.cells %}<tr>{% for cell in row %}
{% set style = "number" if block.columns[loop.index0].number else "brief" if cell | length < 16 %}
<td{% if style is defined %} class="{{ style }}"{% endif %}>{{ cell }}</td>
{% endfor %}</tr>{% endfor %}</tbody>
</table></div>
{% endif %}
{% endfor %}
{% endfor %}
</main>
</body>
</html>
"""


def write_html(document: Document) -> bytes:
    """Styles, figures and attachments are all inside, and every string is escaped."""
    environment = Environment(autoescape=True, trim_blocks=True, undefined=StrictUndefined)
    environment.filters["base64"] = lambda content: b64encode(content).decode()
    page = environment.from_string(_PAGE).render(document=document, style=_STYLE, image=image)
    return writable(page).encode()
