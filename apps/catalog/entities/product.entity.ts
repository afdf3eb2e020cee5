import { IsNotEmpty } from 'class-validator';
import { Property, StreamProperty } from 'nestjs-versioned-odata';
import {
  ChildEntity,
  Column,
  CreateDateColumn,
  Entity,
  Index,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
  type Relation,
  TableInheritance,
  VersionColumn,
} from 'typeorm';
import { Category } from './category.entity.js';
import { OptionalText, Text, Typed } from './columns.js';
import { Address, Dimensions, ProductStatus } from './product-values.js';
import { ProductDescription } from './product-description.entity.js';

const OPTIONAL_TEXT = { type: 'text', nullable: true } as const;
const GEO_JSON = { type: 'simple-json', nullable: true } as const;

@Entity('Products')
@TableInheritance({ column: { type: 'varchar', name: 'ProductType' } })
export class Product {
  @PrimaryGeneratedColumn('uuid') ID!: string;
  @Text(100) @IsNotEmpty() @Property({ description: 'Product display name' }) Name!: string;
  @OptionalText(500) @Property({ description: 'Detailed product description' }) Description!: string | null;
  @Column({ type: 'double', default: 0 }) Price!: number;
  @Typed('Edm.Byte', { type: 'int', default: 0 }) Rating!: number;
  @Typed('Edm.SByte', { type: 'int', default: 0 }) Temperature!: number;
  @Column({ type: 'smallint', default: 0 }) Quantity!: number;
  @Typed('Edm.Single', { type: 'real', default: 0 }) Weight!: number;
  @Column({ type: 'blob', nullable: true }) Data!: Buffer | null;
  @Column({ type: 'date', nullable: true }) ReleaseDate!: string | null;
  @Column({ type: 'time', nullable: true }) OpenTime!: string | null;
  @Typed('Edm.Duration', OPTIONAL_TEXT) ShippingTime!: string | null;
  @Typed('Edm.Duration', OPTIONAL_TEXT) ProcessingTime!: string | null;
  @Column(OPTIONAL_TEXT) @Property({ typeDefinition: 'DurationValue' }) Offset!: string | null;
  @Index() @Typed('Edm.Guid', { type: 'varchar', nullable: true }) CategoryID!: string | null;

  @Column({ type: 'int', default: ProductStatus.None })
  @Property({ enum: ProductStatus })
  Status!: ProductStatus;

  @VersionColumn() Version!: number;
  @CreateDateColumn() CreatedAt!: Date;

  @OptionalText(50)
  @Property({ immutable: true, description: 'Unique serial number assigned at creation' })
  SerialNumber!: string | null;

  @Text(50, { default: 'Product' }) ProductType!: string;
  @Column(() => Address) @Property({ type: () => Address, nullable: true }) ShippingAddress!: Address | null;
  @Column(() => Dimensions)
  @Property({ type: () => Dimensions, nullable: true })
  Dimensions!: Dimensions | null;
  @Typed('Edm.GeographyPoint', GEO_JSON) Location!: object | null;
  @Typed('Edm.GeographyLineString', GEO_JSON) Route!: object | null;
  @Typed('Edm.GeographyPolygon', GEO_JSON) Area!: object | null;
  @Typed(['Edm.String'], { type: 'simple-json', nullable: true }) Tags!: string[];

  @Column({ type: 'blob', nullable: true, select: false })
  @StreamProperty({ contentType: 'PhotoType' })
  Photo!: Buffer | null;

  @OptionalText(100) PhotoType!: string | null;

  @ManyToOne(() => Category, (category) => category.Products, { onDelete: 'SET NULL' })
  @JoinColumn({ name: 'CategoryID' })
  Category!: Relation<Category> | null;

  @OneToMany(() => ProductDescription, (description) => description.Product)
  Descriptions!: ProductDescription[];

  @ManyToMany(() => Product) @JoinTable() RelatedProducts!: Product[];
}

@ChildEntity()
export class SpecialProduct extends Product {
  @OptionalText(200) SpecialProperty!: string | null;
  @OptionalText(100) SpecialFeature!: string | null;
}
