// What an example in the manual may use without showing the import.
export * from 'nestjs-versioned-odata';
export {
  Body,
  Controller,
  Get,
  Injectable,
  Module,
  Param,
  Req,
  UseGuards,
  UseInterceptors,
} from '@nestjs/common';
export type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
export { NestFactory } from '@nestjs/core';
export { InjectRepository } from '@nestjs/typeorm';
export { IsNotEmpty, Min } from 'class-validator';
export { Column, Entity, EntityManager, PrimaryGeneratedColumn, Repository } from 'typeorm';
export { typeormData } from 'nestjs-versioned-odata/typeorm';
export { setupVersionedSwagger } from 'nestjs-versioned-odata/openapi';
export { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
export { fastifyCompress } from '@fastify/compress';
export { map } from 'rxjs';
