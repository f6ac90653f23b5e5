"""Small files in the formats that the helper programs read, with shapes that can be worked out by hand."""
import base64
import struct

# In each, a triangle with the corners (0, 0, 0), (2, 0, 0) and (0, 1, 3) unless a function says otherwise.
OFF = "# a comment\nOFF\n3 1 0\n0 0 0\n2 0 0\n0 1 3\n3 0 1 2\n"


def source(name, values, kind, *parameters):
    array = "Name_array" if kind == "name" else "float_array"
    stride = 16 if kind == "float4x4" else len(parameters)
    listed = "".join(f'<param name="{parameter}" type="{kind}"/>' for parameter in parameters)
    return (f'<source id="{name}"><{array} id="{name}-a" count="{len(values)}">{" ".join(map(str, values))}</{array}>'
            f'<technique_common><accessor source="#{name}-a" count="{len(values) // stride}" stride="{stride}">'
            f'{listed}</accessor></technique_common></source>')


def collada(corners=(0, 0, 0, 2, 0, 0, 0, 1, 3), asset="", texture=None, faces="0 1 2", libraries="", nodes=None):
    diffuse = '<texture texture="s" texcoord="uv"/>' if texture else "<color>\n 0 1 0 1</color>"
    images = f'<library_images><image id="i"><init_from>{texture}</init_from></image></library_images>'
    binding = ('<bind_material><technique_common><instance_material symbol="m" target="#m"/></technique_common>'
               '</bind_material>')
    nodes = nodes or f'<node id="card"><instance_geometry url="#g">{binding}</instance_geometry></node>'
    return f"""<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1"><asset>{asset}</asset>
{images if texture else ""}<library_effects><effect id="e"><profile_COMMON>
<newparam sid="f"><surface type="2D"><init_from>i</init_from></surface></newparam>
<newparam sid="s"><sampler2D><source>f</source></sampler2D></newparam>
<technique sid="t"><lambert><diffuse>{diffuse}</diffuse></lambert></technique></profile_COMMON></effect>
</library_effects><library_materials><material id="m"><instance_effect url="#e"/></material></library_materials>
<library_geometries><geometry id="g"><mesh>{source("p", corners, "float", "X", "Y", "Z")}
{source("uv", (0.5, 0.9) * 3, "float", "S", "T")}
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles material="m" count="{len(faces.split()) // 3}"><input semantic="VERTEX" source="#v" offset="0"/>
<input semantic="TEXCOORD" source="#uv" offset="0" set="0"/><p>{faces}</p></triangles>
</mesh></geometry></library_geometries>{libraries}
<library_visual_scenes><visual_scene id="scene">{nodes}</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#scene"/></scene></COLLADA>"""


def skinned_collada():
    """A bone at x = 2 holds the second corner, and moves to x = 6 in two seconds. No bone holds the others."""
    def shift(x):
        return (1, 0, 0, x, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1)

    return collada(libraries=f"""<library_controllers><controller id="c"><skin source="#g">
{source("j", ["bone"], "name", "JOINT")}{source("b", shift(-2), "float4x4", "TRANSFORM")}
{source("w", [1], "float", "WEIGHT")}
<joints><input semantic="JOINT" source="#j"/><input semantic="INV_BIND_MATRIX" source="#b"/></joints>
<vertex_weights count="3"><input semantic="JOINT" source="#j" offset="0"/>
<input semantic="WEIGHT" source="#w" offset="1"/><vcount>0 1 0</vcount><v>0 0</v></vertex_weights>
</skin></controller></library_controllers>
<library_animations><animation id="a">{source("in", (0, 2), "float", "TIME")}
{source("out", shift(2) + shift(6), "float4x4", "TRANSFORM")}
<sampler id="k"><input semantic="INPUT" source="#in"/><input semantic="OUTPUT" source="#out"/></sampler>
<channel source="#k" target="bone/t"/></animation></library_animations>""",
                   nodes=f"""<node id="bone" sid="bone" type="JOINT">
<matrix sid="t">{" ".join(map(str, shift(2)))}</matrix></node>
<node id="card"><instance_controller url="#c"><skeleton>#bone</skeleton></instance_controller></node>""")


def fbx(corners="0,0,0,2,0,0,0,1,3", settings=(), image=b""):
    """A blend shape moves the second corner by 4 along x in two seconds. `image` is embedded as the colour map."""
    properties = "".join(f'P: "{key}", "{"double" if "Unit" in key else "int"}", "", "",{value}\n'
                         for key, value in dict(settings).items())
    texture = f"""Texture: 9, "Texture::t", "" {{\nRelativeFilename: "C:\\art\\t.png"\n}}
Video: 10, "Video::t", "Clip" {{\nType: "Clip"\nRelativeFilename: "C:\\art\\t.png"
Content: , "{base64.b64encode(image).decode()}"\n}}"""
    links = ["1,0", "2,1", "3,1", "4,2", "5,4", "6,5", "8,7", "11,8"] + ["10,9"] * bool(image)
    return f"""; FBX 7.4.0 project file
FBXHeaderExtension: {{\nFBXVersion: 7400\n}}
GlobalSettings: {{\nProperties70: {{\n{properties}}}\n}}
Objects: {{
Model: 1, "Model::card", "Mesh" {{\nVersion: 232\n}}
Geometry: 2, "Geometry::", "Mesh" {{
Vertices: *9 {{\na: {corners}\n}}\nPolygonVertexIndex: *3 {{\na: 0,1,-3\n}}
LayerElementUV: 0 {{\nMappingInformationType: "ByPolygonVertex"\nReferenceInformationType: "Direct"
UV: *6 {{\na: 0.5,0.9,0.5,0.9,0.5,0.9\n}}\n}}
LayerElementMaterial: 0 {{\nMappingInformationType: "AllSame"\nReferenceInformationType: "IndexToDirect"
Materials: *1 {{\na: 0\n}}\n}}
Layer: 0 {{\nLayerElement: {{\nType: "LayerElementUV"\nTypedIndex: 0\n}}
LayerElement: {{\nType: "LayerElementMaterial"\nTypedIndex: 0\n}}\n}}\n}}
Material: 3, "Material::paint", "" {{\nShadingModel: "phong"
Properties70: {{\nP: "DiffuseColor", "Color", "", "A",0,1,0\n}}\n}}
Deformer: 4, "Deformer::", "BlendShape" {{\nVersion: 100\n}}
Deformer: 5, "SubDeformer::wide", "BlendShapeChannel" {{\nDeformPercent: 0\n}}
Geometry: 6, "Geometry::wide", "Shape" {{
Indexes: *1 {{\na: 1\n}}\nVertices: *3 {{\na: 4,0,0\n}}\n}}
AnimationStack: 7, "AnimStack::widen", "" {{\nVersion: 100\n}}
AnimationLayer: 8, "AnimLayer::", "" {{\nVersion: 100\n}}
AnimationCurveNode: 11, "AnimCurveNode::DeformPercent", "" {{\nVersion: 100\n}}
AnimationCurve: 12, "AnimCurve::", "" {{
KeyTime: *2 {{\na: 0,92372316000\n}}\nKeyValueFloat: *2 {{\na: 0,100\n}}\n}}
{texture if image else ""}
}}
Connections: {{
{"".join(f'C: "OO",{link}{chr(10)}' for link in links)}C: "OP",11,5, "DeformPercent"
C: "OP",12,11, "d|DeformPercent"
{'C: "OP",9,3, "DiffuseColor"' if image else ""}
}}
"""


def three_ds():
    def chunk(kind, *parts):
        return struct.pack("<HI", kind, 6 + sum(map(len, parts))) + b"".join(parts)

    mesh = chunk(0x4100, chunk(0x4110, struct.pack("<H9f", 3, 0, 0, 0, 2, 0, 0, 0, 1, 3)),
                 chunk(0x4120, struct.pack("<5H", 1, 0, 1, 2, 0)))
    return chunk(0x4d4d, chunk(2, struct.pack("<I", 3)), chunk(0x3d3d, chunk(0x4000, b"card\0", mesh)))


def step(radius=1, ball_file=None):
    """An assembly "pair" of two orange balls, at the origin and 10 radii up z, in centimetres."""
    def product(n, name, shape):
        return (f"#{n}=PRODUCT('{name}','{name}','',(#2));#{n + 1}=PRODUCT_DEFINITION_FORMATION('','',#{n});\n"
                f"#{n + 2}=PRODUCT_DEFINITION('','',#{n + 1},#3);#{n + 3}=PRODUCT_DEFINITION_SHAPE('','',#{n + 2});\n"
                f"#{n + 4}=SHAPE_DEFINITION_REPRESENTATION(#{n + 3},#{n + 5});#{n + 5}={shape};\n")

    def use(n, place):
        return (f"#{n}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('{n}','','',#102,#202,$);\n"
                f"#{n + 1}=PRODUCT_DEFINITION_SHAPE('','',#{n});\n"
                f"#{n + 2}=ITEM_DEFINED_TRANSFORMATION('','',#14,#{place});\n"
                f"#{n + 3}=(REPRESENTATION_RELATIONSHIP('','',#205,#105)"
                f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{n + 2})SHAPE_REPRESENTATION_RELATIONSHIP());\n"
                f"#{n + 4}=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{n + 3},#{n + 1});\n")

    ball = "ADVANCED_BREP_SHAPE_REPRESENTATION('',(#14,#26),#8)"
    reference = ""
    if ball_file:
        ball = "SHAPE_REPRESENTATION('',(#14),#8)"
        reference = (f"#50=DOCUMENT_TYPE('');#51=DOCUMENT_FILE('{ball_file}','',$,#50,'',$);\n"
                     "#52=APPLIED_DOCUMENT_REFERENCE(#51,'',(#202));\n")
    return f"""ISO-10303-21;
HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));ENDSEC;
DATA;
#1=APPLICATION_CONTEXT('');#2=PRODUCT_CONTEXT('',#1,'mechanical');#3=PRODUCT_DEFINITION_CONTEXT('',#1,'design');
#4=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.CENTI.,.METRE.));#5=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#8=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#4,#5))REPRESENTATION_CONTEXT('',''));
#10=CARTESIAN_POINT('',(0.,0.,0.));#11=DIRECTION('',(0.,0.,1.));#12=DIRECTION('',(1.,0.,0.));
#13=CARTESIAN_POINT('',(0.,0.,{10 * radius:f}));
#14=AXIS2_PLACEMENT_3D('',#10,#11,#12);#15=AXIS2_PLACEMENT_3D('',#13,#11,#12);
#19=CARTESIAN_POINT('',(0.,0.,{-radius:f}));#20=VERTEX_POINT('',#19);#21=VERTEX_LOOP('',#20);#22=FACE_BOUND('',#21,.T.);
#23=SPHERICAL_SURFACE('',#14,{radius:f});#24=ADVANCED_FACE('',(#22),#23,.T.);#25=CLOSED_SHELL('',(#24));
#26=MANIFOLD_SOLID_BREP('',#25);
#30=COLOUR_RGB('',1.,0.5,0.);#31=FILL_AREA_STYLE_COLOUR('',#30);#32=FILL_AREA_STYLE('',(#31));
#33=SURFACE_STYLE_FILL_AREA(#32);#34=SURFACE_SIDE_STYLE('',(#33));#35=SURFACE_STYLE_USAGE(.BOTH.,#34);
#36=PRESENTATION_STYLE_ASSIGNMENT((#35));#37=STYLED_ITEM('',(#36),#26);
#38=MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(#37),#8);
{product(100, "pair", "SHAPE_REPRESENTATION('',(#14,#15),#8)")}{product(200, "ball", ball)}
{use(300, 14)}{use(400, 15)}{reference}ENDSEC;
END-ISO-10303-21;
"""


def iges():
    """A flat B-spline patch from (0, 0, 0) to (2, 1, 3), in inches."""
    def fields(*values):
        return "".join(f"{value:>8}" for value in values)

    numbers = ("128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,",
               "0.,0.,0.,2.,0.,0.,0.,1.,3.,2.,1.,3.,0.,1.,0.,1.;")
    sections = {"S": [""],
                "G": ["1H,,1H;,1Ha,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,1,4HINCH,1,1.,",
                      "15H20000101.000000,0.0001,3.,1Ha,1Ha,11,0;"],
                "D": [fields(128, 1, 0, 0, 0, 0, 0, 0, "00000000"), fields(128, 0, 3, 2, 0)],
                "P": [f"{line:64}{1:8}" for line in numbers],
                "T": ["S      1G      2D      2P      2"]}
    return "".join(f"{line:72}{letter}{i + 1:7}\n"
                   for letter, lines in sections.items() for i, line in enumerate(lines))
