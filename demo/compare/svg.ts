export function svgElement(tag: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, `${value}`);
  node.textContent = text;
  return node;
}

export function polyline(points: number[][], stroke: string, width: number, fill = 'none'): SVGElement {
  return svgElement('polyline', {
    points: points.join(' '),
    stroke,
    fill,
    'stroke-width': width,
    'stroke-linejoin': 'round',
    'stroke-linecap': 'round',
  });
}
